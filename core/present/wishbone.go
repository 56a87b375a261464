package present

import (
	"fmt"
	"slices"
	"strconv"

	"gowci/core"
)

// Wishbone is the result of [core.Wishbone].
type Wishbone struct{ core.WishboneResult }

// Check implements [Subject].
func (w *Wishbone) Check() error {
	return whole(len(w.Gs) > 0 && len(w.NullSizes) > 0 && len(w.NullSizes)%len(w.Gs) == 0)
}

// sizesAt returns each draw's smaller cluster at the kth g.
func (w *Wishbone) sizesAt(k int) (sizes []int) {
	for at := k; at < len(w.NullSizes); at += len(w.Gs) {
		sizes = append(sizes, int(w.NullSizes[at]))
	}
	return sizes
}

// Report implements [Subject].
func (w *Wishbone) Report(int) Report {
	r := Report{
		Title: fmt.Sprintf("Wishbone: %d draws of %d rows and %s from one round Gaussian, seed %d",
			len(w.NullSizes)/len(w.Gs), w.NRows, count(w.NFeatures, "feature"), w.Seed),
		Table:   [][]string{{"g", "lower quartile", "median", "upper quartile"}},
		Remarks: []string{"These are the rows in the smaller cluster of each draw's best split."},
	}
	for k, g := range w.Gs {
		sizes, row := slices.Sorted(slices.Values(w.sizesAt(k))), []string{plain(g)}
		for quarter := 1; quarter <= 3; quarter++ {
			row = append(row, strconv.Itoa(sizes[quarter*(len(sizes)-1)/4]))
		}
		r.Table = append(r.Table, row)
	}
	return r
}

// Figure implements [Subject]. Draws show their smaller and their larger cluster by turns.
func (w *Wishbone) Figure(_ int, request Request) (*Figure, error) {
	return drawings{"wishbone": func() (*Figure, error) {
		points := Layer{Kind: "points", Label: "one side of a draw's split", Fill: blue + "40", Size: 3.5}
		for k, g := range w.Gs {
			for draw, size := range w.sizesAt(k) {
				points.add(g, float64([2]int{size, w.NRows - size}[draw%2]))
			}
		}
		p := Panel{
			Title: count(w.NFeatures, "feature"), Layers: []Layer{points},
			X: Axis{Label: "g"}, Y: Axis{Label: "rows in the cluster"},
		}
		width, height := request.size(4.5, 3.8)
		return single(p.finish(width, height), width, height), nil
	}}.draw(request)
}
