package truncated

import (
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// blockRows is the most rows that a store multiplies at once.
const blockRows = 512

// store holds the entries S, in panels of [kernel.PanelRows] columns. The blocks that go with some
// rows are padded to a whole group of them.
type store interface {
	// entries lists a row's part of a panel, and may leave out zeros. It lasts until the scratch is next used.
	entries(s *scratch, row int32, panel int) (columns []uint16, values []float32)
	// gather adds the rows' part of a panel, times b, to y.
	gather(s *scratch, y []float32, rows []int32, panel int, b *kernel.Panel)
	// scatter sets b, which is zero, to the transpose of that part times y.
	scatter(s *scratch, b *kernel.Panel, rows []int32, panel int, y []float32)
}

// scratch is the space of one thread.
type scratch struct {
	spans []kernel.Span
	raw   []float64
	tile  []float32
	_     [64]byte // keeps the threads' cache lines apart
}

// room returns count values of a buffer, which it grows if need be.
func room[T any](buffer *[]T, count int) []T {
	if len(*buffer) < count {
		*buffer = make([]T, count)
	}
	return (*buffer)[:count]
}

// packed holds the entries that are not 0, row by row.
type packed struct {
	panels  int
	starts  []uint64 // of each row's panels, and then of the row's end
	columns []uint16
	values  []float32
}

func packedBytes(n, d int, count float64) float64 {
	return 6*count + 8*float64(n)*float64(panelCount(d)+1)
}

func pack(team *work.Team, x matrix.Source, r *reading, counts []int32) *packed {
	p := &packed{panels: panelCount(len(r.kept))}
	p.starts = work.Alloc[uint64](team, len(counts)*(p.panels+1))
	total := 0
	for i, count := range counts {
		p.starts[i*(p.panels+1)] = uint64(total)
		total += int(count)
	}
	p.columns, p.values = work.Alloc[uint16](team, total), work.Alloc[float32](team, total)
	places := labeling.Places(r.kept, len(r.origin))
	matrix.EachStoredRow(team, x, func(_, i int, columns []int32, values []float64) {
		r.normalise(int32(i), values)
		starts := p.starts[i*(p.panels+1):][:p.panels+1]
		at, panel := starts[0], 0
		for t, column := range columns {
			j := int(places[column])
			if j < 0 {
				continue
			}
			for ; panel < j/kernel.PanelRows; panel++ {
				starts[panel+1] = at
			}
			p.columns[at], p.values[at] = uint16(j%kernel.PanelRows), entry(values[t]-r.shifts[j], r.scale)
			at++
		}
		for ; panel < p.panels; panel++ {
			starts[panel+1] = at
		}
	})
	return p
}

func (p *packed) ends(row int32, panel int) (from, to int) {
	starts := p.starts[int(row)*(p.panels+1)+panel:]
	return int(starts[0]), int(starts[1])
}

func (p *packed) entries(_ *scratch, row int32, panel int) ([]uint16, []float32) {
	from, to := p.ends(row, panel)
	return p.columns[from:to], p.values[from:to]
}

func (p *packed) part(s *scratch, rows []int32, panel int) kernel.Sparse {
	spans := room(&s.spans, len(rows))
	for t, row := range rows {
		from, to := p.ends(row, panel)
		spans[t] = kernel.Span{Start: from, Count: to - from}
	}
	return kernel.Sparse{Spans: spans, Columns: p.columns, Values: p.values}
}

func (p *packed) gather(s *scratch, y []float32, rows []int32, panel int, b *kernel.Panel) {
	kernel.Gather(y, p.part(s, rows, panel), b)
}

func (p *packed) scatter(s *scratch, b *kernel.Panel, rows []int32, panel int, y []float32) {
	kernel.Scatter(b, p.part(s, rows, panel), y)
}

// dense reads the caller's matrix afresh each time.
type dense struct {
	*reading
	x matrix.Source
}

var everyColumn = func() (columns [kernel.PanelRows]uint16) {
	for j := range columns {
		columns[j] = uint16(j)
	}
	return columns
}()

func (d dense) width(panel int) int { return min(kernel.PanelRows, len(d.kept)-panel*kernel.PanelRows) }

// read sets out to a row's entries from the given column of S on.
func (d dense) read(s *scratch, out []float32, row int32, first int) {
	kept, shifts := d.kept[first:][:len(out)], d.shifts[first:][:len(out)]
	raw := room(&s.raw, int(kept[len(kept)-1]-kept[0])+1)
	d.x.ReadTile(raw, len(raw), int(row), int(kept[0]), 1, len(raw))
	if len(raw) > len(kept) {
		for t, j := range kept {
			raw[t] = raw[j-kept[0]]
		}
	}
	raw = raw[:len(out)]
	d.normalise(row, raw)
	scale := d.scale
	for t, value := range raw {
		out[t] = entry(value-shifts[t], scale)
	}
}

// tile returns some rows' entries, padded with zeros.
func (d dense) tile(s *scratch, rows []int32, first, width int) kernel.Block[float32] {
	tile := kernel.Block[float32]{
		Stride: kernel.Pad(width) + 16, Rows: kernel.Pad(len(rows)), Columns: kernel.Pad(width),
	}
	tile.Data = room(&s.tile, tile.Rows*tile.Stride)
	for t, row := range rows {
		d.read(s, tile.Row(t)[:width], row, first)
		clear(tile.Row(t)[width:])
	}
	clear(tile.Data[len(rows)*tile.Stride:])
	return tile
}

func (d dense) entries(s *scratch, row int32, panel int) ([]uint16, []float32) {
	values := room(&s.tile, d.width(panel))
	d.read(s, values, row, panel*kernel.PanelRows)
	return everyColumn[:len(values)], values
}

func block(values []float32, rows int) kernel.Block[float32] {
	return kernel.Block[float32]{Data: values, Stride: Width, Rows: rows, Columns: Width}
}

func (d dense) gather(s *scratch, y []float32, rows []int32, panel int, b *kernel.Panel) {
	const tileRows = 64
	for some := range slices.Chunk(rows, tileRows) {
		tile := d.tile(s, some, panel*kernel.PanelRows, d.width(panel))
		left := kernel.Factor[float32]{Data: tile.Data, Down: tile.Stride, Across: 1}
		kernel.AddProduct(block(y, tile.Rows), 1, left, block(b[:], d.width(panel)))
		y = y[len(some)*Width:]
	}
}

func (d dense) scatter(s *scratch, b *kernel.Panel, rows []int32, panel int, y []float32) {
	const tileColumns = 512
	for first := 0; first < d.width(panel); first += tileColumns {
		tile := d.tile(s, rows, panel*kernel.PanelRows+first, min(tileColumns, d.width(panel)-first))
		left := kernel.Factor[float32]{Data: tile.Data, Down: 1, Across: tile.Stride}
		kernel.AddProduct(block(b[first*Width:], tile.Columns), 1, left, block(y, len(rows)))
	}
}
