//go:build linux || darwin || windows

package limits

import "testing"

func TestTheSystemReportsItsMemory(t *testing.T) {
	if got := systemAvailable(); got < 1<<20 || got >= addressSpace/2 {
		t.Errorf("%g bytes are available, which is no machine's figure", got)
	}
}
