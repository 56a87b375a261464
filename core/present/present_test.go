package present

import (
	"math"
	"strings"
	"testing"

	"gowci/core"
)

func TestAPValueThatNoDrawReachedIsABound(t *testing.T) {
	for draws, want := range map[int]string{1000: "< 0.001", 199: "< 0.0051", 20000: "< 5e-05"} {
		if got := drawnP(1/float64(draws+1), draws); got != want {
			t.Errorf("%d draws: %s", draws, got)
		}
	}
	if got := drawnP(2.0/1001, 1000) + exactP(math.NaN()) + exactP(0); got != "0.002< 1e-300" {
		t.Error(got)
	}
}

func TestWrappingKeepsEveryWordAndEachPValueWhole(t *testing.T) {
	const text = "a split (valley p = 0.25) or another (p < 0.001) in 細胞 rows"
	for limit := 1; limit < 70; limit++ {
		lines := wrap(text, limit)
		joined := strings.Join(lines, "\n")
		if strings.Join(lines, " ") != text || !strings.Contains(joined, "valley p = 0.25") ||
			widest(joined) > max(limit, 17) {
			t.Errorf("at %d: %q", limit, lines)
		}
	}
}

func TestFortyColoursDifferForEveryEye(t *testing.T) {
	for k, rgb := range palette()[:40] {
		for _, other := range palette()[:k] {
			if gap := distance(appearance(rgb), appearance(other)); gap < 0.04 { // twice what is just noticeable
				t.Errorf("%06X and %06X are %.3f apart", rgb, other, gap)
			}
		}
	}
}

func TestAHistogramCountsEveryValue(t *testing.T) {
	bars := histogram([]float64{1, 1.4, 2, 4.9}, 1, 1, grey)
	if len(bars.X) != 3 || bars.Y2[0] != 2 || bars.X[1] != 2 || bars.X2[2] != 5 {
		t.Errorf("%+v", bars)
	}
}

func TestEditedResultsAreRefused(t *testing.T) {
	loop := &Tree{TreeResult: core.TreeResult{
		Labels: []int32{0}, NClusters: 1, Scores: []float64{0, 0}, Nodes: []core.Node{{Parent: 0}},
	}}
	for _, subject := range []Subject{
		new(Test), new(Cluster), new(Tree), new(Valley), new(ValleyTree), loop, &Comparison{make([]Test, 1)},
	} {
		if subject.Check() == nil {
			t.Errorf("%T passed", subject)
		}
	}
}
