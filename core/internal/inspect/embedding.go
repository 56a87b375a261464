package inspect

import (
	"regexp"
	"sync"
)

// A source is a name that someone chose for a reduction, such as wnnUMAP. A column may be
// named anything, such as phosphate, so it must hold the method as a word.
var (
	embeddingSource = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(
			`(?i)umap|t[-_.]?sne|pacmap|trimap|densmap|largevis|draw_graph|(^|[^a-z])(phate|mde)([^a-z]|$)`)
	})
	embeddingColumn = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(
			`(?i)(umap|t[-_. ]?sne|pacmap|trimap|densmap|(^|[^a-z])phate)[-_. ]?(\d+|[xyz])$|^(umap|t-?sne)([^a-z]|$)`)
	})
)

// checkEmbedding goes by names, since nothing in the numbers tells invented gaps from real ones.
func (m *matrix) checkEmbedding() {
	const mostColumns = 100
	what := ""
	if embeddingSource().MatchString(m.Source) {
		what = m.Source
	}
	for j := 0; j < m.d && m.d <= mostColumns && what == ""; j++ {
		if embeddingColumn().MatchString(m.name(j)) {
			what = m.describe(j)
		}
	}
	if what != "" {
		m.warn(Embedding, "%s looks like an embedding such as UMAP or t-SNE, and those invent gaps, even in one "+
			"Gaussian, so the result means nothing; test the features or principal components that it was made from",
			what)
	}
}
