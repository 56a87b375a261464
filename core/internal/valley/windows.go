package valley

import (
	"math"
	"math/bits"

	"gowci/core/internal/work"
)

// Line is scores in descending order, with the smaller group at the top. Spacing j lies
// below the j-th score. The spacings are nearly independent exponentials, so the share that
// one window of them has in its sum with another is a beta variable.
type Line struct {
	team    *work.Team
	values  []float64
	sums    []float64 // of the first j spacings
	smaller int       // the rows of the smaller group
	// A cut at a spacing from first to last agrees with the split.
	first, last int
}

// NewLine has room for n scores, and lives in the team's scope.
func NewLine(team *work.Team, n int) *Line {
	return &Line{team: team, values: work.Alloc[float64](team, n), sums: work.Alloc[float64](team, n)}
}

// pollEvery is the number of steps of a long loop between its looks for a cancellation.
const pollEvery = 1 << 12

// window is count spacings that follow the first skip.
type window struct{ skip, count int }

func (w window) end() int { return w.skip + w.count }

func (l *Line) sum(w window) float64 { return l.sums[w.end()] - l.sums[w.skip] }

// measure sums the spacings, with number j weighted by j to the given power.
func (l *Line) measure(power float64) {
	least := max(leastSpacing*(l.values[0]-l.values[len(l.values)-1]), tiny)
	for j := 1; j < len(l.values); j++ {
		spacing := max(l.values[j-1]-l.values[j], least)
		if power != 0 {
			spacing *= math.Pow(float64(j), power)
		}
		l.sums[j] = l.sums[j-1] + spacing
	}
}

// dip is a window and the log of its p-value, which is 0 if there is none.
type dip struct {
	window
	logP float64
}

// scan returns the best of the windows of 1, 2, 4, ... spacings, up to widest, whose middle
// agrees with the split. A test may return anything from target up if it is not below that.
func (l *Line) scan(widest int, target float64, test func(w window, target float64) float64) (best dip) {
	tried := 0
	for width := 1 << bits.Len(uint(widest)) / 2; width >= 1; width /= 2 {
		stride := max(1, width/2)
		for skip := max(0, l.first-1-width/2) / stride * stride; skip+width/2 < l.last; skip += stride {
			if tried%pollEvery == 0 {
				l.team.Poll()
			}
			tried++
			w := window{skip, width}
			if skip+width/2+1 < l.first || skip < 1 || w.end() > len(l.values)-2 {
				continue
			}
			if logP := test(w, target); logP < target {
				best, target = dip{w, logP}, logP
			}
		}
	}
	return best
}

// against compares a window of the given length with the flanks above or below it, and pays
// for their number. They come in all sizes, since the nearest cluster may be a small part of
// its side, and skip that cluster's thin edge.
func (l *Line) against(length float64, w window, isAbove bool, target float64) float64 {
	room := len(l.values) - 1 - w.end()
	if isAbove {
		room = w.skip
	}
	flanks := max(1, bits.Len(uint(room/RareRows)))
	best, m := math.Inf(1), float64(w.count)
	for k := range flanks {
		size := room >> k
		flank := window{w.end() + size/flankEdge, max(1, size*(flankEdge-2)/flankEdge)}
		if isAbove {
			flank.skip = w.skip - size/flankEdge - flank.count
		}
		other, r := l.sum(flank), float64(flank.count)
		// The tail is at least exp(-length × r/other), and at least its first term. That spares most of the work.
		if length*r <= other*max(m, -min(best, target)) {
			continue
		}
		share := max(other/(other+length), tiny)
		firstTerm := r*math.Log(share*(r+m)/r) + m*math.Log((1-share)*(r+m)/m)
		if firstTerm-math.Log(r+m+1)-math.Log((1-share)*(r+m)/m) < min(best, target) {
			best = min(best, logBetaCDF(share, r, m)+math.Log(float64(flanks)))
		}
	}
	return best
}

// widestSpacing returns the middle of a window's widest spacing.
func (l *Line) widestSpacing(w window) float64 {
	widest := w.skip
	for j := w.skip; j < w.end(); j++ {
		if l.values[j]-l.values[j+1] > l.values[widest]-l.values[widest+1] {
			widest = j
		}
	}
	return (l.values[widest] + l.values[widest+1]) / 2
}
