package memory

import (
	"math"
	"strconv"
	"strings"

	"gowci/core/internal/environment"
	"gowci/core/internal/fault"
)

// allowance returns the bytes that calls may use, for one with this need, and whether the user stated them.
func allowance(need float64) (bytes float64, stated bool, err error) {
	text := strings.TrimSpace(environment.Get(environment.AvailableMemory))
	if text == "" {
		return max(0, Available()-margin(need)), false, nil
	}
	bytes = parseBytes(text)
	if !(bytes > 0) {
		err = fault.New(fault.Value, "%s must be a size such as 500M or 16G, or inf for no check, got %q",
			environment.AvailableMemory, text)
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
