package inspect

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gowci/core/internal/fault"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// table is a matrix in column-major order, in which sampling rows costs the most.
type table struct {
	n, d   int
	values []float64
}

func (t table) Dims() (rows, columns int) { return t.n, t.d }

func (t table) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	for i := range rows {
		for j := range columns {
			dst[i*stride+j] = t.values[(column+j)*t.n+row+i]
		}
	}
}

func fill(n, d int, entry func(i, j int) float64) table {
	t := table{n, d, make([]float64, n*d)}
	for k := range t.values {
		t.values[k] = entry(k%n, k/n)
	}
	return t
}

// hints are what a host knows of a matrix.
type hints struct {
	Source               string
	RowNames             []string
	ColumnName           func(int) string
	Base                 int
	IsDistances, Lenient bool
}

func noise(i, j int) float64 { return rand.New(rand.NewPCG(uint64(i), uint64(j))).NormFloat64() }

func counts(i, j int) float64 { return math.Floor(math.Exp(1 + 2*noise(-1, j) + 0.5*noise(i, j))) }

// with is noise whose column 2 holds something else.
func with(n, d int, column func(i int) float64) table {
	return fill(n, d, func(i, j int) float64 {
		if j == 2 {
			return column(i)
		}
		return noise(i, j)
	})
}

func scaled(t table, total float64) table {
	sums := make([]float64, t.n)
	for k, value := range t.values {
		sums[k%t.n] += value
	}
	return fill(t.n, t.d, func(i, j int) float64 { return total * t.values[j*t.n+i] / sums[i] })
}

func named(names ...string) hints {
	return hints{ColumnName: func(j int) string {
		if j < len(names) {
			return names[j]
		}
		return fmt.Sprint("gene", j)
	}}
}

func alternating(n int) []int32 {
	labels := make([]int32, n)
	for i := range labels {
		labels[i] = int32(i % 2)
	}
	return labels
}

// report runs every check, with alternating labels.
func report(x table, c hints) (said string) {
	err := work.Run(context.Background(), 1, func(team *work.Team) {
		labels := alternating(x.n)
		inspector := Inspector{
			Warnings: new(fault.Warnings), Team: team, IsDistances: c.IsDistances, Lenient: c.Lenient,
			Names: terms.Names{Source: c.Source, RowNames: c.RowNames, ColumnName: c.ColumnName, Base: c.Base},
		}
		inspector.Data(x)
		inspector.Given(x, labels)
		first := *inspector.Warnings
		*inspector.Warnings = nil // or the first of a code would hide the second
		inspector.Split(x, labels)
		for _, finding := range append(first, *inspector.Warnings...) {
			said += finding.Code + ": " + finding.Message + "\n"
		}
	})
	if err != nil {
		return "error: " + err.Error()
	}
	return said
}

func distance(i, j int) float64 { return math.Hypot(noise(i, 0)-noise(j, 0), noise(i, 1)-noise(j, 1)) }

func TestChecks(t *testing.T) {
	pairs := func(of func(i, j int) float64) table { return fill(40, 40, of) }
	when := func(condition bool, value float64) float64 { return map[bool]float64{true: value}[condition] }
	year := func(i int) float64 { return 2004 + float64(i%2) }
	declared := hints{IsDistances: true}
	gaussian, extra := fill(60, 6, noise), named("a", "b", "extra")
	for name, c := range map[string]struct {
		x       table
		context hints
		want    string // how the report starts, and then after "|" what it holds
	}{
		"noise":        {gaussian, extra, ""},
		"square noise": {pairs(noise), hints{}, ""},
		"identity":     {pairs(func(i, j int) float64 { return when(i == j, 1) }), hints{}, ""},
		"distances":    {pairs(distance), hints{}, "error|metric='precomputed'"},
		"declared":     {pairs(distance), declared, ""},
		"triangle": {
			pairs(func(i, j int) float64 { return when(i > j, distance(i, j)) }), hints{Base: 1}, "error|X + t(X)",
		},
		"kernel": {
			pairs(func(i, j int) float64 { return math.Exp(-distance(i, j)) }), hints{}, "error|ones on its diagonal",
		},
		"products": {
			pairs(func(i, j int) float64 { return noise(i, 0) * noise(j, 0) }), hints{}, "error|covariances",
		},
		"weighted graph": {
			pairs(func(i, j int) float64 { return when(distance(i, j) < 0.6, distance(i, j)) }), hints{},
			"error|a graph",
		},
		"graph":          {pairs(func(i, j int) float64 { return when(distance(i, j) < 1, 1) }), hints{}, "symmetric"},
		"only described": {pairs(distance), hints{Lenient: true}, "symmetric|looks like distances"},
		"neighbours": {pairs(func(i, j int) float64 {
			return when((j-i+39)%40 < 5, distance(i, j))
		}), hints{}, "neighbour_graph"},
		"few distances": {
			pairs(func(i, j int) float64 { return when(distance(i, j) < 1, distance(i, j)) }), declared,
			"error|lacks most",
		},
		"most distances": {pairs(func(i, j int) float64 {
			return when(distance(i, j) < 2.2, distance(i, j))
		}), declared, "neighbour_graph"},
		"many copies": {pairs(func(i, j int) float64 { return distance(max(i, 33), max(j, 33)) }), declared, ""},
		"missing":     {with(40, 40, func(int) float64 { return math.NaN() }), extra, ""},
		"infinite":    {with(40, 40, func(i int) float64 { return math.Inf(i%2 - 1) }), extra, ""},

		"UMAP":      {gaussian, hints{Source: "reduction 'wnnUMAP'"}, "embedding|wnnUMAP"},
		"t-SNE":     {gaussian, named("a", "tSNE_1"), "embedding|'tSNE_1'"},
		"phosphate": {gaussian, named("phosphate1", "fitness"), ""},
		"PCA":       {gaussian, hints{Source: "obsm['X_pca']"}, ""},

		"CPM": {scaled(fill(30, 300, counts), 1e6), hints{}, "unlogged|sums to 1000000"},
		"flat CPM": {
			scaled(fill(30, 20, func(i, j int) float64 { return 9 + noise(i, j) }), 1e4), hints{}, "unlogged",
		},
		"proportions": {scaled(fill(30, 300, counts), 1), hints{}, "unlogged|proportions"},
		"FPKM": {
			fill(30, 3000, func(i, j int) float64 { return counts(i, j) / 1.7 }), hints{Base: 1},
			"unlogged|log1p()",
		},
		"counts":     {fill(30, 3000, counts), hints{}, ""},
		"log counts": {fill(30, 3000, func(i, j int) float64 { return math.Log2(1 + counts(i, j)) }), hints{}, ""},
		"large":      {fill(30, 300, func(i, j int) float64 { return 500 + 20*noise(i, j) }), hints{}, ""},

		"income": {
			with(60, 6, func(i int) float64 { return 1e4 * noise(i, 2) }), hints{Base: 1},
			"dominant_column|column 3 holds 99.99%",
		},
		"depth": {
			with(60, 5000, func(i int) float64 { return 1e6 + 1e5*noise(i, 2) }), extra, "dominant_column|'extra'",
		},
		"age":              {with(60, 6, func(i int) float64 { return 50 + 15*noise(i, 2) }), extra, "dominant_column"},
		"distant clusters": {with(60, 6, func(i int) float64 { return 30*year(i) + noise(i, 2) }), hints{}, ""},
		"first component": {
			with(60, 6, func(i int) float64 { return 1e3 * noise(i, 2) }), named("a", "b", "PC_1"), "",
		},

		"year":           {with(60, 6, year), extra, "column_split|'extra' has only 2 values"},
		"year and genes": {with(60, 5000, year), extra, "column_split"},
		"plates": {
			with(60, 6, func(i int) float64 { return float64(i % 6) }), extra, "column_split|6 values",
		},
		"other plates": {with(60, 6, func(i int) float64 { return float64(i % 3) }), extra, ""},
		"year and scores": {fill(60, 6, func(i, j int) float64 {
			return math.Round(noise(i, j))*when(j > 0, 1) + when(j == 0, 5*year(i))
		}), hints{}, "column_split"},
		"markers": {fill(60, 200, func(i, j int) float64 {
			return when(j < 9, float64((3+i/50)*(i%2))) + when(j >= 9, math.Round(noise(i, j)))
		}), hints{}, ""},
		"labels": {
			with(60, 6, func(i int) float64 { return float64(i % 2) }), extra,
			"column_split|'extra' of X holds the labels",
		},
		"other numbers": {
			with(60, 6, func(i int) float64 { return 0.5 - float64(i%2) }), extra, "column_split|holds the labels",
		},
		"labels by chance": {fill(6, 3000, func(i, j int) float64 { return when(noise(i, j) > 0, 1) }), hints{}, ""},

		"no header":   {gaussian, named("0.3", "-1.2", "0.8", "0.1", "1.1", "-0.4"), "numeric_header|header=None"},
		"nor in R":    {gaussian, named("X0.3", "X.1.2", "X0.8", "X0.1", "X1.1", "X.0.4"), "numeric_header"},
		"time course": {gaussian, named("0", "0.25", "0.5", "1.5", "2.5", "3.5"), ""},
		"totals": {fill(11, 4, func(i, j int) float64 {
			return float64(j+1) * (when(i < 10, float64(i)+0.5) + when(i == 10, 50))
		}), hints{}, "total_row"},
	} {
		got := report(c.x, c.context)
		start, part, _ := strings.Cut(c.want, "|")
		if !strings.HasPrefix(got, start) || !strings.Contains(got, part) || c.want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestGeneNames(t *testing.T) {
	numbered := func(format string) (names []string) {
		for k := range 50 {
			names = append(names, fmt.Sprintf(format, 1001+k))
		}
		return names
	}
	for want, lists := range map[bool][][]string{
		true: {
			numbered("ENSG%011d.4"), numbered("ENSMUSG%011d"), numbered("%d_s_at"), numbered("X%d_at"),
			numbered("ILMN_%d"), numbered("cg%08d"),
			numbered("hsa-miR-%d"), numbered("Gene_%d"), numbered("chr1:%d-9000"), numbered("NM_%06d"),
			strings.Fields("A1BG A1CF A2M AADACL2 AAMDC ABCA1 ABHD2"),
			strings.Fields("Xkr4 Sox17 Mrpl15 Rgs20 Npbwr1 4732440D04Rik"),
			strings.Fields("CD3E MT-CO1 HLA-DRA IL7R FCER1A"),
		},
		false: {
			nil, numbered("%d"), numbered("s%d"), numbered("GSM%d"), numbered("P%05d"), numbered("CD%d"),
			numbered("TCGA-AB-%d"),
			numbered("AAACCTGAGC-%d"), numbered("SRR%07d"), numbered("IL2_rep%d"), numbered("NA%05d"),
			numbered("rat%d"),
			strings.Fields("MCF7 A549 HCT116 K562 HL60 PC3 DU145 T47D SW620 HT29 U251 COLO205 OVCAR3 IGROV1"),
			strings.Fields("Jan Feb Mar Apr May Jun Jul"), strings.Fields("CD4 CD8 CD14 CD19 CD34 CD56"),
		},
	} {
		for _, names := range lists {
			if got := geneAmong(names); (got != "") != want {
				t.Errorf("%.5q gives %q", names, got)
			}
		}
	}
}

func TestNamesOfSamplesAndSequences(t *testing.T) {
	x, digest := fill(30, 6, noise), "4b5eeb300368260019c1fbc7a3c718fc"
	for name, isSample := range map[string]bool{
		"AAACCTGAGCGATATA-1": true, "AAACATACAACCAC.1": true, "ctrl_AAACCTGAGCGATATA": true, "AAACCTGAGCGA": true,
		"AAACAAGCAAGTAGAGACTTTAGG-1": true, "TCGA.A1.A0SB.01A": true, "GSM12345": true, "SRR1039508": true,
		"GATA3": false, "ACGTAC": false, "GTGAGGGCGAGGAGCTGTTC": false, strings.Repeat("TACG", 60): false,
		digest: false,
	} {
		got := report(x, hints{ColumnName: func(int) string { return name }})
		if strings.HasPrefix(got, "samples_in_columns") != isSample {
			t.Errorf("columns like %.30s give %q", name, got)
		}
	}
	for _, name := range []string{digest, digest + "0123abcd", strings.Repeat("TACG", 60), "Zotu12"} {
		if got := report(x, hints{RowNames: []string{name}}); !strings.HasPrefix(got, "genes_in_rows") {
			t.Errorf("rows like %.30s give %q", name, got)
		}
	}
}

func BenchmarkAllChecks(b *testing.B) {
	c := named()
	for i := range 128 {
		c.RowNames = append(c.RowNames, fmt.Sprint("Patient", i))
	}
	for name, entry := range map[string]func(i, j int) float64{
		"arrays":     func(i, j int) float64 { return 7 + noise(i, j) },
		"log counts": func(i, j int) float64 { return math.Log1p(counts(i, j)) },
		"counts":     counts,
	} {
		x := fill(128, 12625, entry)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				report(x, c)
			}
		})
	}
}
