package inspect

import (
	"regexp"
	"strings"
	"sync"
)

// sampleName matches the barcodes of cells and spots, and the accessions of public samples.
var sampleName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(strings.Join([]string{
		// Guide RNAs, which are features, have 19 to 21 letters.
		`(?:^|[^A-Za-z])(?:[ACGTN]{12,18}|[ACGT]{24})(?:$|[^A-Za-z]|x$)`,
		`(?:^|[^A-Za-z])[ACGT]{8,11}[-_.][ACGT]{8}(?:$|[^A-Za-z])`,
		`^TCGA[-.]\w\w[-.]\w{4}`, `^GTEX[-.]\w{4}`, `^GSM\d{4}`, `^[SED]R[RSX]\d{6}`,
	}, "|"))
})

func (m *matrix) checkColumnNames() {
	const leastColumns = 3
	tried, matches, example := spread(m.d, 20), 0, ""
	for _, j := range tried {
		if name := m.name(j); sampleName().MatchString(name) {
			matches, example = matches+1, name
		}
	}
	if m.d >= leastColumns && 2*matches > len(tried) {
		m.warn(SamplesInColumns, "the features have names like '%s', so the columns look like cells or samples and "+
			"the rows like their features; to cluster those cells or samples, %s", example, m.transpose())
	}
}
