// Package present turns results into words, tables and the geometry of plots, so that
// every language shows the same thing. It works from the results' fields alone, and
// so also on results that were saved.
package present

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"gowci/core/internal/fault"
)

// Subject is a result with the names that its user gave to things. Clusters are
// numbered from base.
type Subject interface {
	// Check fails if the fields do not fit together, as after an edit.
	Check() error
	Report(base int) Report
	Figure(base int, request Request) (*Figure, error)
}

// Request chooses a plot.
type Request struct {
	Kind      string    `name:"kind"`
	Title     string    `name:"title,optional"`
	G         []float64 `name:"g"`             // the exponents that get a panel; nil for all
	Axes      int       `name:"axes,optional"` // panels that the caller has ready; 0 for any number
	Component int       `name:"component"`     // from 1
	// Width and Height are the room in inches, or 0 to let the plot choose.
	Width  float64 `name:"width,optional"`
	Height float64 `name:"height,optional"`
}

func invalid(format string, args ...any) error { return fault.New(fault.Value, format, args...) }

func whole(fits bool) error {
	if !fits {
		return invalid("this result cannot be shown: some of its fields were removed or changed")
	}
	return nil
}

func allBelow(labels []int32, limit int) bool {
	return !slices.ContainsFunc(labels, func(label int32) bool { return int(label) >= limit })
}

func sameLength(length int, vectors ...[]float64) bool {
	return !slices.ContainsFunc(vectors, func(v []float64) bool { return len(v) != length })
}

type drawings map[string]func() (*Figure, error)

func (d drawings) draw(request Request) (*Figure, error) {
	draw, known := d[request.Kind]
	if !known {
		return nil, invalid(`kind must be one of "%s", got %q`, strings.Join(slices.Sorted(maps.Keys(d)), `", "`),
			request.Kind)
	}
	figure, err := draw()
	if err == nil {
		figure.Title = cmp.Or(request.Title, figure.Title)
	}
	return figure, err
}
