//go:build !linux

package limits

func isAddressLimited() bool { return false }
