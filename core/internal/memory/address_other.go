//go:build !linux

package memory

func isAddressLimited() bool { return false }
