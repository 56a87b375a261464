package present

import (
	"fmt"
	"html"
	"slices"
	"strings"
)

const lineWidth = 88

// Report is a title, a table whose first row is its header, and remarks.
type Report struct {
	Title       string
	Table       [][]string
	TextColumns []int // set to the left; the rest hold numbers
	Remarks     []string
}

// Text sets the report for a terminal.
func (r Report) Text() string {
	widths := make([]int, len(r.Table[0]))
	for _, row := range r.Table {
		for j, cell := range row {
			widths[j] = max(widths[j], width(cell))
		}
	}
	var rows []string
	for _, row := range r.Table {
		cells := slices.Clone(row)
		for j, cell := range row {
			space := strings.Repeat(" ", widths[j]-width(cell))
			if slices.Contains(r.TextColumns, j) {
				cells[j] = cell + space
			} else {
				cells[j] = space + cell
			}
		}
		rows = append(rows, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
	parts := []string{r.Title, strings.Join(rows, "\n")}
	for _, remark := range r.Remarks {
		parts = append(parts, strings.Join(wrap(remark, lineWidth), "\n"))
	}
	return strings.Join(parts, "\n\n")
}

// HTML sets the report for a notebook.
func (r Report) HTML() string {
	// Jupyter would typeset whatever lies between two dollar signs.
	escape := func(text string) string { return strings.ReplaceAll(html.EscapeString(text), "$", "<span>$</span>") }
	var out strings.Builder
	row := func(cells []string, tag string) {
		out.WriteString("<tr>")
		for j, cell := range cells {
			side := "right"
			if slices.Contains(r.TextColumns, j) {
				side = "left"
			}
			fmt.Fprintf(&out, `<%s style="text-align:%s;white-space:pre">%s</%[1]s>`, tag, side, escape(cell))
		}
		out.WriteString("</tr>")
	}
	fmt.Fprintf(&out, "<div><p><strong>%s</strong></p><table><thead>", escape(r.Title))
	row(r.Table[0], "th")
	out.WriteString("</thead><tbody>")
	for _, cells := range r.Table[1:] {
		row(cells, "td")
	}
	out.WriteString("</tbody></table>")
	for _, remark := range r.Remarks {
		fmt.Fprintf(&out, "<p>%s</p>", escape(remark))
	}
	return out.String() + "</div>"
}
