package limits

import "golang.org/x/sys/unix"

// isAddressLimited says whether the process is under `ulimit -v`, where even a small need can be too much.
func isAddressLimited() bool {
	var limit unix.Rlimit
	return unix.Getrlimit(unix.RLIMIT_AS, &limit) == nil && limit.Cur != unix.RLIM_INFINITY
}
