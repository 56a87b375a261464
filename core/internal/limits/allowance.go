package limits

import (
	"math"
	"runtime/metrics"
	"strconv"
	"strings"

	"gowci/core/internal/fault"
)

// allowance returns the bytes that calls may use, for one with this need, and whether the user stated them.
func allowance(need float64) (bytes float64, stated bool, err error) {
	text := strings.TrimSpace(getenv(availableMemory))
	if text == "" {
		return max(0, systemAvailable()-margin(need)), false, nil
	}
	bytes = parseBytes(text)
	if !(bytes > 0) {
		err = fault.New(fault.Value, "%s must be a size such as 500M or 16G, or inf for no check, got %q",
			availableMemory, text)
	}
	return bytes, true, err
}

// parseBytes reads sizes such as 2e9, 500M, 16GB and 1.5GiB. Anything else is NaN.
func parseBytes(text string) float64 {
	text = strings.TrimSuffix(strings.ToUpper(text), "B")
	step, scale := 1000.0, 1.0
	if rest, isBinary := strings.CutSuffix(text, "I"); isBinary {
		text, step = rest, 1024
	}
	for power, unit := range []string{"K", "M", "G", "T"} {
		if rest, found := strings.CutSuffix(text, unit); found {
			text, scale = rest, math.Pow(step, float64(power+1))
			break
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		return math.NaN()
	}
	return value * scale
}

// margin is the address space that Go itself may take during a job of this size. It ends the process if it
// cannot have a stack for another thread, or another arena for its heap.
func margin(need float64) float64 {
	const stacks, arena = 16 << 20, 64 << 20
	if !isAddressLimited() {
		return 0
	}
	idle := []metrics.Sample{
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(idle)
	if need <= float64(idle[0].Value.Uint64()+idle[1].Value.Uint64()) {
		return stacks
	}
	return stacks + arena
}
