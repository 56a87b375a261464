package bindings

import (
	"fmt"
	"slices"
	"strings"
)

// AbsentColumn is a name for labels or batches that a table lacks.
type AbsentColumn struct {
	Name   string   `name:"name"`
	Header []string `name:"header"` // the names that it has
	Reader string   `name:"reader"` // as in [TextColumn]
}

// Refusal lists the table's columns, and says what they show of how its file was read.
func (c AbsentColumn) Refusal() error {
	const listed = 10
	names := []string{"nothing"}
	for k, name := range c.Header[:min(len(c.Header), listed)] {
		names = append(names[:k], quote(name))
	}
	if len(c.Header) > listed {
		names = append(names, "...")
	}
	return badValue(-1, "labels or batch names %s, but there is no such column; X has only: %s%s",
		quote(c.Name), strings.Join(names, ", "), c.cause(readerNamed(c.Reader)))
}

func (c AbsentColumn) cause(r reader) string {
	// R puts a period for each character that a name cannot have.
	bare := func(name string) string {
		return strings.ToLower(strings.NewReplacer(" ", "", ".", "", "_", "", "-", "", "\ufeff", "").Replace(name))
	}
	if k := slices.IndexFunc(c.Header, func(name string) bool { return bare(name) == bare(c.Name) }); k >= 0 {
		return fmt.Sprintf("; did you mean %s?", quote(c.Header[k]))
	}
	if len(c.Header) == 1 && strings.Contains(c.Header[0], c.Name) {
		options := "the right separator"
		if at := strings.IndexAny(c.Header[0], "\t;|,"); at >= 0 {
			options = fmt.Sprintf(r.separator, quote(c.Header[0][at:at+1]))
		} else if c.Reader == "r" {
			options = `sep = ';' or '\t', whichever it has`
		}
		return "; that looks like the whole header of a file, so read it with " + options
	}
	if hasTitle(c.Header) {
		return "; " + r.skipTitle()
	}
	return ""
}

// hasTitle is true if the reader had to invent nearly all of the names.
func hasTitle(header []string) bool {
	invented := count(header, inventedName)
	return len(header) > 1 && inventedName(header[len(header)-1]) && invented >= len(header)-2 &&
		2*invented >= len(header)
}
