package kernel

// A sparse matrix multiplies a dense block a panel at a time. These sizes keep a panel in the
// second-level cache, and one of its rows in registers.
const (
	BlockWidth = 64
	PanelRows  = 1024
)

// Panel is the rows of a block that go with [PanelRows] columns of a sparse matrix.
type Panel = [PanelRows * BlockWidth]float32

// Span is Count stored entries, from number Start on.
type Span struct{ Start, Count int }

// Sparse is some rows of a sparse matrix, within one panel's columns. Row t has the entries of Spans[t].
// Columns count from the panel's first, and are taken modulo [PanelRows].
type Sparse struct {
	Spans   []Span
	Columns []uint16
	Values  []float32
}

// hasEntries says whether there is any work, having checked that all of it is in bounds.
func (a Sparse) hasEntries(rows []float32) bool {
	_ = rows[: len(a.Spans)*BlockWidth : len(rows)]
	stored, total := min(len(a.Columns), len(a.Values)), 0
	for _, span := range a.Spans {
		if span.Start < 0 || span.Count < 0 || span.Count > stored-span.Start {
			panic("kernel: span out of range")
		}
		total += span.Count
	}
	return total > 0
}

// Gather adds a·panel to the rows, which are [BlockWidth] wide. It gives the bits that
// [AddProduct] would with a's zeros written out.
func Gather(rows []float32, a Sparse, panel *Panel) {
	switch {
	case !a.hasEntries(rows):
	case vectorised:
		gatherVector(rows, a, panel)
	default:
		gatherPortable(rows, a, panel)
	}
}

// Scatter adds a'·rows to the panel. From a panel of zeros, it gives the bits that [AddProduct]
// would with a's zeros written out.
func Scatter(panel *Panel, a Sparse, rows []float32) {
	switch {
	case !a.hasEntries(rows):
	case vectorised:
		scatterVector(panel, a, rows)
	default:
		scatterPortable(panel, a, rows)
	}
}

type blockRow = [BlockWidth]float32

func (a Sparse) panelRow(panel *Panel, entry int) *blockRow {
	return (*blockRow)(panel[int(a.Columns[entry]%PanelRows)*BlockWidth:])
}

func addScaled(sum *blockRow, value float32, row *blockRow) {
	for j := 0; j < BlockWidth; j += 4 {
		sum[j] += value * row[j]
		sum[j+1] += value * row[j+1]
		sum[j+2] += value * row[j+2]
		sum[j+3] += value * row[j+3]
	}
}

func gatherPortable(rows []float32, a Sparse, panel *Panel) {
	for t, span := range a.Spans {
		var sum blockRow
		for entry := span.Start; entry < span.Start+span.Count; entry++ {
			addScaled(&sum, a.Values[entry], a.panelRow(panel, entry))
		}
		addScaled((*blockRow)(rows[t*BlockWidth:]), 1, &sum)
	}
}

func scatterPortable(panel *Panel, a Sparse, rows []float32) {
	for t, span := range a.Spans {
		for entry := span.Start; entry < span.Start+span.Count; entry++ {
			addScaled(a.panelRow(panel, entry), a.Values[entry], (*blockRow)(rows[t*BlockWidth:]))
		}
	}
}
