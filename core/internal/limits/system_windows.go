package limits

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

var globalMemoryStatus = windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")

// memoryStatus is Windows' MEMORYSTATUSEX.
type memoryStatus struct {
	size, _         uint32
	_, physical     uint64
	_, commit       uint64
	_, addresses, _ uint64
}

// Windows does not overcommit, so what may still be committed binds as well as what is free.
func systemAvailable() float64 {
	status := memoryStatus{size: uint32(unsafe.Sizeof(memoryStatus{}))}
	if ok, _, _ := globalMemoryStatus.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return addressSpace
	}
	return float64(min(status.physical, status.commit, status.addresses))
}
