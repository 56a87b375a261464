package core_test

import (
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gowci/core"
)

const sharedData = "../../shared/data/"

type moments struct{ Mean, SD []float64 }

type expected struct {
	WCI         []float64 `json:"wci_of_labels"`
	Sweep1      []float64 `json:"sweep_minimum_1_pc"`
	Sweep3      []float64 `json:"sweep_minimum_3_pc"`
	Eigenvalues []float64 `json:"top_sample_eigenvalues"`
	NoiseMAD    float64   `json:"noise_mad"`
	NoiseAuto   float64   `json:"noise_auto"`
	SoftMAD     []float64 `json:"top_soft_mad_eigenvalues"`
	Draws       float64   `json:"null_draws"`
	NullAuto    moments   `json:"null_auto"`
	NullSoftMAD moments   `json:"null_soft_mad"`
	NullRotated moments   `json:"null_rotation"`
}

func openShared(t *testing.T, name string) io.Reader {
	file, err := os.Open(sharedData + name)
	if err != nil {
		t.Skipf("the reference data may not be redistributed, and is not beside this checkout: %v", err)
	}
	t.Cleanup(func() { _ = file.Close() })
	if strings.HasSuffix(name, ".gz") {
		return must(gzip.NewReader(file))
	}
	return file
}

// readShared keeps the rows whose text column is in keep, and labels those in marked.
func readShared(t *testing.T, name string, keep, marked []string) (x core.Strided, labels []int32) {
	var data []float64
	for _, record := range must(csv.NewReader(openShared(t, name)).ReadAll())[1:] {
		var values []float64
		var group string
		for _, field := range record {
			if value, err := strconv.ParseFloat(field, 64); err == nil {
				values = append(values, value)
			} else {
				group = field
			}
		}
		if keep == nil || slices.Contains(keep, group) {
			data, labels = append(data, values...), append(labels, 0)
			if slices.Contains(marked, group) {
				labels[len(labels)-1] = 1
			}
		}
	}
	x = core.RowMajor(data, len(labels), len(data)/len(labels))
	if marked == nil {
		return x, nil
	}
	return x, labels
}

func hotdog(t *testing.T) (core.Strided, []int32) {
	return readShared(t, "four_clusters.csv", []string{"hotdog", "outlier"}, []string{"outlier"})
}

func nci60(t *testing.T) (core.Strided, []int32) {
	return readShared(t, "nci60.csv.gz", nil, []string{"LEUKEMIA", "K562A-repro", "K562B-repro"})
}

func kidney50(t *testing.T) (core.Strided, []int32) {
	return readShared(t, "kidney50.csv.gz", nil, nil)
}

func roundClusters(t *testing.T) (core.Strided, []int32) {
	return readShared(t, "four_clusters.csv", []string{"round_a", "round_b"}, []string{"round_b"})
}

func TestReferenceValues(t *testing.T) {
	var all map[string]json.RawMessage
	if err := json.NewDecoder(openShared(t, "expected.json")).Decode(&all); err != nil {
		t.Fatal(err)
	}
	for name, load := range map[string]func(*testing.T) (core.Strided, []int32){
		"hotdog": hotdog, "round": roundClusters, "nci60": nci60, "kidney50": kidney50,
	} {
		t.Run(name, func(t *testing.T) {
			var want expected
			if err := json.Unmarshal(all[name], &want); err != nil {
				t.Fatal(err)
			}
			x, labels := load(t)
			checkReference(t, x, labels, want)
		})
	}
}

func checkReference(t *testing.T, x core.Strided, labels []int32, want expected) {
	const draws = 4000
	run := func(null core.Null, noise core.Noise, want moments, referenceDraws float64) *core.Result {
		r := sigclust(t, x, labels, func(o *core.Options) { o.NSim, o.Null, o.Noise = draws, null, noise })
		for g, sd := range want.SD {
			standardError := sd * math.Sqrt(1/referenceDraws+1.0/draws)
			near(t, "null mean", r.NullMeans[g], want.Mean[g], 4*standardError)
			near(t, "null sd", r.NullSDs[g], sd, 4*standardError)
		}
		return r
	}
	auto := run(core.NullAuto, core.NoiseAuto, want.NullAuto, want.Draws)
	paper := run(core.NullSoft, core.NoiseMAD, want.NullSoftMAD, want.Draws)
	run(core.NullRotation, core.NoiseAuto, want.NullRotated, want.Draws)

	near(t, "noise_auto", auto.NoiseVariance, want.NoiseAuto, 1e-3*want.NoiseAuto)
	near(t, "noise_mad", paper.NoiseVariance, want.NoiseMAD, 1e-8*want.NoiseMAD)
	for j, value := range want.Eigenvalues {
		near(t, "eigenvalue", auto.Eigenvalues[j], value, 1e-8*value)
		near(t, "soft eigenvalue", paper.NullEigenvalues[j], want.SoftMAD[j], 1e-8*want.SoftMAD[j])
	}
	for i, g := range threeGs {
		near(t, "sweep of 1", cluster(t, x, g, 1, false).Statistic, want.Sweep1[i], 1e-8)
		near(t, "sweep of 3", cluster(t, x, g, 3, false).Statistic, want.Sweep3[i], 1e-8)
		if labels != nil {
			near(t, "wci", must(core.WCI(t.Context(), x, labels, g, 0)), want.WCI[i], 1e-8)
			near(t, "statistic", auto.Statistics[i], want.WCI[i], 1e-8)
		}
	}
}

func TestHotdogZScores(t *testing.T) {
	x, labels := hotdog(t)
	paper := sigclust(t, x, labels, func(o *core.Options) {
		o.NSim = 5000
		o.Null = core.NullSoft
		o.Noise = core.NoiseMAD
	})
	near(t, "the paper's z at 0.25", paper.ZScores[1], -3.98, 0.3)
	near(t, "the paper's z at 0.5", paper.ZScores[2], -7.21, 0.4)
	near(t, "the default z at 0.5", sigclust(t, x, labels, func(o *core.Options) { o.NSim = 5000 }).ZScores[2], -3.3,
		0.2)
}

func TestOnlyRotationFindsTheLeukaemiaLines(t *testing.T) {
	x, labels := nci60(t)
	rotation := sigclust(t, x, labels, func(o *core.Options) { o.NSim, o.Null = 2000, core.NullRotation })
	near(t, "z at 0.25", rotation.ZScores[1], -3.5, 0.3)
	auto := sigclust(t, x, labels, func(o *core.Options) { o.NSim = 2000 })
	if rotation.PValue > 0.05 || auto.PValue < 0.05 {
		t.Errorf("p = %v with rotation and %v with auto", rotation.PValue, auto.PValue)
	}
}

func TestRefinementMatchesKMeansOnKidney(t *testing.T) {
	x, _ := kidney50(t)
	if got := cluster(t, x, 0, 3, true).Statistic; got > 0.753083 {
		t.Errorf("index %v", got)
	}
}
