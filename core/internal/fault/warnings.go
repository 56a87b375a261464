package fault

import (
	"fmt"
	"slices"

	"gowci/core/terms"
)

// Warnings keeps the first of each code.
type Warnings []terms.Warning

// Add words a warning, unless there is one with its code.
func (w *Warnings) Add(code, format string, args ...any) {
	// Whole numbers in mixed units, such as grams beside years, only look like counts.
	isExplained := code == terms.WarnRawCounts && w.has(terms.WarnDominantColumn)
	if !w.has(code) && !isExplained {
		*w = append(*w, terms.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
	}
}

// AddAll adds each of the others.
func (w *Warnings) AddAll(others Warnings) {
	for _, other := range others {
		w.Add(other.Code, "%s", other.Message)
	}
}

func (w *Warnings) has(code string) bool {
	return slices.ContainsFunc(*w, func(old terms.Warning) bool { return old.Code == code })
}
