package linalg

import (
	"unsafe"

	"gowci/core/internal/kernel"
	"gowci/core/internal/work"
)

// Cross products are built a panel of columns at a time, and fill the lower
// triangle of 8 by 8 blocks. Every entry is summed in a fixed order, so the
// number of threads cannot change it.
const (
	PanelWidth = 24   // columns of the product that the kernel holds in registers
	PanelDepth = 128  // terms summed while a panel stays in the first-level cache
	taskDepth  = 2048 // terms summed between barriers
)

// PackSize is the scratch space that [AddRowProducts] needs.
const PackSize = 2 * PanelWidth * PanelDepth

// AddColumnProducts adds a'a to the lower triangle of product. The columns of a from used on are zero.
func AddColumnProducts[T kernel.Float](product, a kernel.Block[T], used int) {
	for k := 0; k < a.Rows; k += PanelDepth {
		kernel.AddCross(product, a.Part(k, 0, min(PanelDepth, a.Rows-k), a.Columns), used)
	}
}

func addColumnPanel[T kernel.Float](product, a kernel.Block[T], j int) {
	width := min(PanelWidth, a.Columns-j)
	for k := 0; k < a.Rows; k += PanelDepth {
		right := a.Part(k, j, min(PanelDepth, a.Rows-k), width)
		left := kernel.Factor[T]{Data: right.Data, Down: 1, Across: a.Stride}
		kernel.AddProduct(product.Part(j, j, a.Columns-j, width), 1, left, right)
	}
}

// AddRowProducts adds aa' to the lower triangle of product.
func AddRowProducts[T kernel.Float](team *work.Team, product kernel.Block[T], a *Dense[T], pack []T) {
	width := PanelWidth * 8 / int(unsafe.Sizeof(pack[0]))
	for k := 0; k < a.Columns; k += PanelDepth {
		for j := 0; j < a.Rows; j += width {
			team.Poll()
			addRowPanel(product, a, j, k, width, pack)
		}
	}
}

// addRowPanel adds what one depth of columns of a, from k on, gives to the panel at column j.
func addRowPanel[T kernel.Float](product kernel.Block[T], a *Dense[T], j, k, width int, pack []T) {
	width = min(width, a.Rows-j)
	depth := min(PanelDepth, a.Width(j+width-1)-k)
	if depth <= 0 {
		return
	}
	rows := a.Part(j, k, width, depth)
	for i := 0; i < width; i += 4 {
		r0, r1, r2, r3 := rows.Row(i), rows.Row(i+1), rows.Row(i+2), rows.Row(i+3)
		for t := range r0 {
			out := (*[4]T)(pack[t*width+i:])
			out[0], out[1], out[2], out[3] = r0[t], r1[t], r2[t], r3[t]
		}
	}
	left := kernel.Factor[T]{Data: rows.Data, Down: a.Stride, Across: 1}
	kernel.AddProduct(product.Part(j, j, a.Rows-j, width), 1, left, kernel.Block[T]{
		Data: pack, Stride: width, Rows: depth, Columns: width,
	})
}

func panelCount(size int) int { return (size + PanelWidth - 1) / PanelWidth }

// RowProducts returns the lower triangle of aa', using the whole team.
func RowProducts(team *work.Team, a *Dense[float64]) Dense[float64] {
	// A task takes several panels, which share each depth of a while it is in the cache.
	const mostPanels = 12
	product, panels := NewDense[float64](team, a.N, a.N), panelCount(a.Rows)
	packs := work.Alloc[float64](team, team.Threads()*PackSize)
	tasks := min(panels, team.Threads()*((panels-1)/(mostPanels*team.Threads())+1))
	for from := 0; from < a.Columns; from += taskDepth {
		team.Each(tasks, func(worker, task int) {
			for k := from; k < min(a.Columns, from+taskDepth); k += PanelDepth {
				team.Poll()
				for panel := task; panel < panels; panel += tasks {
					addRowPanel(product.Block, a, panel*PanelWidth, k, PanelWidth, packs[worker*PackSize:])
				}
			}
		})
	}
	return product
}

// ColumnProducts returns the lower triangle of a'a, using the whole team.
func ColumnProducts(team *work.Team, a *Dense[float64]) Dense[float64] {
	product := NewDense[float64](team, a.D, a.D)
	for k := 0; k < a.Rows; k += taskDepth {
		team.Each(panelCount(a.Columns), func(_, panel int) {
			addColumnPanel(product.Block, a.Band(k, taskDepth), panel*PanelWidth)
		})
	}
	return product
}
