package bindings

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"gowci/core"
)

// MaxCells is how many cells of a [TextColumn] are looked at.
const MaxCells = 100_000

// TextColumn is a column that holds text where a feature should be. Most often a file
// was read with the wrong options, and its cells show which.
type TextColumn struct {
	Name   string   `name:"name"`
	Cells  []string `name:"cells"`  // "" where one is missing
	Header []string `name:"header"` // the names of all of the table's columns
	Reader string   `name:"reader"` // whose options to name: "pandas", "r", or else polars'
}

// reader is how one library spells the options for reading a file.
type reader struct{ separator, decimalComma, thousands, missing, skip, convert, rowNames string }

var readers = map[string]reader{
	"pandas": {
		"sep=%s", "decimal=','", "read the file with thousands=%s", "na_values=[%s]", "skiprows=",
		"pandas.to_numeric", ", or make it the index (index_col= or set_index)",
	},
	"r": {
		"sep = %s", "dec = ','", "remove each %s with gsub(fixed = TRUE), and apply as.numeric()",
		"na.strings = c('NA', %s)", "skip =",
		"as.numeric(as.character(column))", ", or make it the row names (row.names = in read.csv)",
	},
	"": {
		"separator=%s (in polars)", "decimal_comma=True (in polars)",
		"remove each %s, and cast the column to floats", "null_values=[%s] (in polars)", "skip_rows= in polars",
		"a cast to floats, after stripping any spaces", "",
	},
}

func readerNamed(name string) reader {
	if r, known := readers[name]; known {
		return r
	}
	return readers[""]
}

func (r reader) skipTitle() string {
	return fmt.Sprintf("the file seems to have a title above its header, so skip the lines above the header when you "+
		"read it (%s)", r.skip)
}

// cellError is a [TypeError] with a place in the data.
type cellError struct{ located *core.Error }

func (e cellError) Error() string   { return e.located.Error() }
func (e cellError) Unwrap() []error { return []error{TypeError(e.Error()), e.located} }

// Refusal quotes the cell that is to blame, and says what probably happened and what to do.
func (c TextColumn) Refusal() error {
	cells := make([]string, min(len(c.Cells), MaxCells))
	for row := range cells {
		cells[row] = strings.TrimSpace(c.Cells[row])
	}
	row, cause := c.diagnose(cells, readerNamed(c.Reader))
	if row < 0 {
		return TypeError(fmt.Sprintf("column %s of X %s", quote(c.Name), cause))
	}
	text := fmt.Sprintf("column %s of X holds text, such as %s at row {row}: %s",
		quote(c.Name), quote(c.Cells[row]), cause)
	return cellError{&core.Error{Kind: core.ErrorValue, Row: row, Column: -1, Text: text}}
}

const emptyColumn = "is empty, as when each line of a file ends in a separator; drop it"

func (c TextColumn) diagnose(cells []string, r reader) (row int, cause string) {
	first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	if len(cells) == 0 {
		return -1, "holds text, not integers or floats; drop it or name it as labels, unless X was left with no rows"
	} else if first < 0 {
		return -1, emptyColumn
	}
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
	middle := filled[len(filled)/2]
	if separator := separatorOf(middle, c.Name); separator != "" && len(c.Header) == 1 {
		options := fmt.Sprintf(r.separator, quote(separator))
		if separator != "," && slices.ContainsFunc(strings.Split(middle, separator), decimalComma) {
			options += " and " + r.decimalComma
		}
		return slices.Index(cells, middle), fmt.Sprintf(
			"that is a whole line of a file that is separated by %s; read it with %s", quote(separator), options)
	}

	row = slices.IndexFunc(cells, func(cell string) bool { return cell != "" && !isNumber(cell) })
	blank := slices.IndexFunc(c.Cells, func(cell string) bool { return cell != "" && strings.TrimSpace(cell) == "" })
	if row < 0 && blank >= 0 {
		return blank, "that cell is blank; fill it in the file, or remove its line"
	} else if row < 0 {
		return first, "these are numbers that are not stored as numbers; if they are measurements, convert them with " +
			r.convert + ", and otherwise drop it or name it as labels"
	}
	cell, numerals := cells[row], count(filled, isNumeral)
	isWord := !isNumeral(cell) && !missingMark(cell)
	isHeading := isWord && !strings.ContainsFunc(cell, unicode.IsDigit) && numerals == len(filled)-1
	hasNoHeader := hasTitle(c.Header) && (row == first || 2*numerals <= len(filled)) || len(c.Header) == 1 &&
		2*numerals > len(filled)
	switch {
	case isWord && hasNoHeader && row < first+5:
		return row, r.skipTitle()
	case 2*(numerals+count(filled, missingMark)) <= len(filled):
		return row, notMeasurements(filled, r)
	case isNumeral(cell):
		return misspelledNumbers(cells, row, r)
	case cell == c.Name:
		return row, "the header is repeated there, as when files are joined; remove that line from the file and read " +
			"it again"
	case isHeading && row == first:
		return row, "the other cells are numbers, so this may be a second header line, such as one of units; " +
			"if so remove that line from the file, and otherwise correct the cell"
	case isHeading && cell == filled[len(filled)-1]:
		return row, "the other cells are numbers, so this may be a footer; if so remove that line from the file, and " +
			"otherwise correct the cell"
	case strings.ContainsFunc(cell, unicode.IsDigit) && !missingMark(cell):
		return row, "that is not a plain number; correct it in the file, or drop the column"
	default:
		return row, fmt.Sprintf("if it marks a missing value, read the file with %s, and then impute those values or "+
			"drop their rows; otherwise correct it, or remove its line if that holds units or notes",
			fmt.Sprintf(r.missing, quote(cell)))
	}
}

func notMeasurements(cells []string, r reader) string {
	if len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells) {
		return "these look like the names of the rows; drop it" + r.rowNames
	}
	return "features must be numbers; drop it, or name it as labels or batch"
}

// misspelledNumbers explains a column whose first bad cell, at row, is a number to a person.
func misspelledNumbers(cells []string, row int, r reader) (int, string) {
	find := func(is, isNot func(string) bool) int {
		return slices.IndexFunc(cells, func(cell string) bool { return is(cell) && !isNot(cell) })
	}
	commas, groups := find(decimalComma, commaGroups), find(commaGroups, decimalComma)
	readCommas, dropCommas := "read the file with "+r.decimalComma, fmt.Sprintf(r.thousands, "','")
	switch cell := cells[row]; {
	case commas >= 0:
		if grouped := find(func(cell string) bool { return decimalComma(cell) && groupMark(cell) != "" },
			commaGroups); grouped >= 0 {
			return grouped, groupedDecimalCommas(groupMark(cells[grouped]), r)
		}
		return commas, "the numbers have decimal commas; " + readCommas
	case groups >= 0:
		return groups, "the numbers have thousands separators; " + dropCommas
	case commaGroups(cell) && slices.ContainsFunc(cells, func(cell string) bool {
		return isNumber(cell) && strings.Contains(cell, ".")
	}):
		return row, "the numbers have thousands separators; " + dropCommas
	case commaGroups(cell):
		return row, fmt.Sprintf("if that is a decimal comma, %s; if it separates thousands, %s", readCommas, dropCommas)
	case otherGroups(cell):
		return row, "the numbers have thousands separators; " + fmt.Sprintf(r.thousands, quote(groupMark(cell)))
	case beyondLimit(cell):
		return row, "that is a limit of detection and not a measurement; replace such cells with numbers of your " +
			"choice, or drop the column"
	case otherMinus(cell):
		return row, "negative numbers are not written with a plain '-' in front; rewrite them so, and convert the " +
			"column with " + r.convert
	default:
		return row, "the numbers come with a unit or symbol; strip it, and convert the column with " + r.convert
	}
}

func groupedDecimalCommas(mark string, r reader) string {
	const cause = "the numbers have decimal commas and thousands separators; "
	if r == readers["pandas"] {
		return cause + fmt.Sprintf(r.thousands, quote(mark)) + " and " + r.decimalComma
	}
	return cause + fmt.Sprintf("remove each %s, replace ',' with '.', and convert the column with %s",
		quote(mark), r.convert)
}

// groupMark returns the first character that may separate thousands, other than a comma.
func groupMark(cell string) string {
	for _, letter := range cell {
		if strings.ContainsRune(". '’\u00a0\u202f", letter) {
			return string(letter)
		}
	}
	return ""
}
