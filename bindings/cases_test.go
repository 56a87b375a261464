package bindings

import (
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unsafe"

	"gowci/core"
)

var update = flag.Bool("update", false, "rewrite the results in testdata/cases.txt")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readFields(name string) (lines [][]string) {
	for line := range strings.Lines(string(must(os.ReadFile("testdata/" + name + ".txt")))) {
		lines = append(lines, strings.Fields(line))
	}
	return lines
}

func parseAll(fields []string) (values []float64) {
	for _, field := range fields {
		values = append(values, must(strconv.ParseFloat(field, 64)))
	}
	return values
}

func readCaseData(name, labeling string) (core.Matrix, []int32) {
	lines := readFields(name)
	values, width := parseAll(slices.Concat(lines...)), len(lines[0])
	var labels []int32
	for i := 0; i < len(lines) && labeling != "none"; i++ {
		labels = append(labels, int32(values[i*width]))
		if labeling == "rare" {
			labels[i] /= 2
		}
	}
	return must(Buffer(unsafe.Pointer(&values[1]), len(lines), width-1, width, 1)), labels
}

func runCase(t *testing.T, fields []string) []float64 {
	x, labels := readCaseData(fields[1], fields[2])
	o := core.DefaultTreeOptions()
	o.NSim, o.Labels, o.Refine, o.Seed = 200, labels, fields[5] == "1", must(strconv.ParseUint(fields[6], 10, 64))
	o.Null = core.Null(slices.Index([]string{"auto", "sample", "soft", "hard", "rotation"}, fields[3]))
	o.Noise = core.Noise(slices.Index([]string{"auto", "mad"}, fields[4]))
	if o.Noise < 0 {
		o.Noise, o.NoiseVariance = core.NoiseGiven, parseAll(fields[4:5])[0]
	}
	o.Metric = core.Metric(slices.Index([]string{"euclidean", "correlation", "cosine"}, fields[8]))
	for i, n := 0, len(readFields(fields[1])); i < n && fields[7] == "1"; i++ {
		o.Batch = append(o.Batch, int32(i%2))
	}
	valley := core.ValleyOptions{Seed: o.Seed, Design: o.Design}
	routes := map[core.Route]float64{core.RouteValley: 1, core.RouteTail: 2}
	switch fields[0] {
	case "valley":
		r := must(core.ValleyTest(t.Context(), x, labels, valley))
		return []float64{r.Log10PValue, routes[r.Route], r.PValue, float64(r.ClusterSizes[1])}
	case "valley_tree":
		options := core.DefaultValleyTreeOptions()
		options.ValleyOptions, options.Labels = valley, labels
		r := must(core.ValleyTree(t.Context(), x, options))
		return []float64{r.Nodes[0].Log10PValue, routes[r.Nodes[0].Route], r.Nodes[0].PValue, float64(r.NClusters)}
	case "pairs":
		pairs := must(core.CompareClusters(t.Context(), x, labels,
			core.PairsOptions{ValleyOptions: valley, Alpha: o.Alpha})).Pairs
		distinct := slices.DeleteFunc(slices.Clone(pairs), func(p core.Pair) bool {
			return p.Outcome != core.PairDistinct
		})
		return []float64{pairs[0].Log10PValue, routes[pairs[0].Route], pairs[0].PValue, float64(len(distinct))}
	case "wci":
		return []float64{must(core.WCI(t.Context(), x, labels, 0.5, 0)), 0, 0, 0}
	case "cluster":
		r := must(core.Cluster(t.Context(), x, core.ClusterOptions{G: 0.5, NComponents: 3, Refine: o.Refine}))
		return []float64{r.Statistic, 0, 0, float64(r.ClusterSizes[1])}
	case "tree":
		r := must(core.Tree(t.Context(), x, o))
		return []float64{r.Nodes[0].Statistic, r.Nodes[0].ZScore, r.Nodes[0].PValue, float64(r.NClusters)}
	default:
		r := must(core.SigClust(t.Context(), x, labels, o.Options))
		return []float64{r.Statistic, r.ZScore, r.PValue, float64(r.ClusterSizes[1])}
	}
}

func TestSharedCases(t *testing.T) {
	const inputs = 9
	lines := readFields("cases")
	rewritten := strings.Join(lines[0], " ") + "\n"
	for _, fields := range lines[1:] {
		got, want := runCase(t, fields), parseAll(fields[inputs:])
		rewritten += fmt.Sprintf("%s %.12g %.6f %.12g %v\n", strings.Join(fields[:inputs], " "), got[0], got[1], got[2],
			got[3])
		for i, tolerance := range []float64{1e-9, 1e-4, 1e-9, 0} {
			if !*update && !(math.Abs(got[i]-want[i]) <= tolerance) {
				t.Errorf("%v: got %v", fields, got)
			}
		}
	}
	if *update {
		if err := os.WriteFile("testdata/cases.txt", []byte(rewritten), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
