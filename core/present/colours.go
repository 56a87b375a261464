package present

import (
	"fmt"
	"math"
	"sync"
)

const (
	blue, red          = "#0072B2", "#D55E00"
	black, grey, white = "#000000", "#BBBBBB", "#FFFFFF"

	paletteSize = 64
)

// okabeIto are the first colours, which the colour-blind can tell apart.
var okabeIto = []uint32{0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000}

func colour(k int) string {
	if k < len(okabeIto) {
		return fmt.Sprintf("#%06X", okabeIto[k])
	}
	return fmt.Sprintf("#%06X", palette()[k%paletteSize])
}

// palette extends Okabe and Ito's. Each new colour is the farthest from those before it,
// and from white, for whichever kind of eye finds it nearest.
var palette = sync.OnceValue(func() (chosen []uint32) {
	const steps = 9
	type candidate struct {
		rgb     uint32
		seen    [len(eyes)]triple
		nearest float64
	}
	var candidates []candidate
	for k := range uint32(steps * steps * steps) {
		channel := func(step uint32) uint32 { return step % steps * 255 / (steps - 1) }
		rgb := channel(k/steps/steps)<<16 | channel(k/steps)<<8 | channel(k)
		if seen := appearance(rgb); seen[0][0] < 0.85 { // paler ones vanish on paper
			candidates = append(candidates, candidate{rgb, seen, distance(seen, appearance(0xFFFFFF))})
		}
	}
	for next := okabeIto[0]; len(chosen) < paletteSize; {
		if len(chosen) < len(okabeIto) {
			next = okabeIto[len(chosen)]
		}
		chosen = append(chosen, next)
		seen, farthest := appearance(next), 0.0
		for k := range candidates {
			c := &candidates[k]
			c.nearest = min(c.nearest, distance(c.seen, seen))
			if c.nearest > farthest {
				next, farthest = c.rgb, c.nearest
			}
		}
	}
	return chosen
})

type (
	triple    [3]float64
	transform [3]triple
)

func (m transform) of(v triple) (out triple) {
	for i, row := range m {
		out[i] = row[0]*v[0] + row[1]*v[1] + row[2]*v[2]
	}
	return out
}

// eyes take linear RGB to what is seen with normal vision, protanopia, deuteranopia and
// tritanopia, in the model of Machado, Oliveira and Fernandes.
var eyes = [...]transform{
	{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
	{{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}},
	{{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}},
	{{1.256, -0.077, -0.179}, {-0.078, 0.931, 0.148}, {0.005, 0.691, 0.304}},
}

// appearance is a colour in Oklab, for each kind of eye.
func appearance(rgb uint32) (seen [len(eyes)]triple) {
	var linear triple
	for i := range linear {
		linear[i] = math.Pow(float64(rgb>>(16-8*i)&255)/255, 2.2)
	}
	toCones := transform{{0.4122, 0.5363, 0.0514}, {0.2119, 0.6807, 0.1074}, {0.0883, 0.2817, 0.6300}}
	toLab := transform{{0.2105, 0.7936, -0.0041}, {1.9780, -2.4286, 0.4506}, {0.0259, 0.7828, -0.8087}}
	for k, eye := range eyes {
		cones := toCones.of(eye.of(linear))
		seen[k] = toLab.of(triple{
			math.Cbrt(max(0, cones[0])), math.Cbrt(max(0, cones[1])), math.Cbrt(max(0, cones[2])),
		})
	}
	return seen
}

func distance(a, b [len(eyes)]triple) float64 {
	least := math.Inf(1)
	for k := range a {
		least = min(least, math.Hypot(a[k][0]-b[k][0], math.Hypot(a[k][1]-b[k][1], a[k][2]-b[k][2])))
	}
	return least
}
