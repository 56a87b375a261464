package limits

import "golang.org/x/sys/unix"

func systemAvailable() float64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return addressSpace
	}
	// This is the percentage that memory_pressure prints as free. A count of free pages would
	// refuse far too much, since macOS keeps few.
	percent, err := unix.SysctlUint32("kern.memorystatus_level")
	if err != nil || percent == 0 || percent > 100 {
		return float64(total)
	}
	return float64(total) * float64(percent) / 100
}
