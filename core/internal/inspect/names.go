package inspect

import (
	"slices"
	"strings"

	"gowci/core/terms"
)

// accession matches the identifiers of genes, transcripts, proteins, probes, variants and peaks.
var accession = pattern(`^(?:` + strings.Join([]string{
	`ENS[A-Z]{0,4}[GTP]\d{11}`, `[NX][MRP]_\d{6}`, `(?:FBgn|WBGene|LOC)\d{6}`, `AT[1-5CM]G\d{5}`,
	`Y[A-P][LR]\d{3}[WC]`,
	`X?\d+(?:_[a-z])?_[as]t$`, `[A-Z]+\d+\w*_at$`, `AFFX`, `ILMN_\d+$`, `A_\d\d_P\d+$`, `cg\d{8}`, `rs\d{3,}$`,
	`[a-z]{3}[-.](?:mi[Rr]|let)[-.]`, `chr[\dXY]+[:_-]\d+[-_]\d+$`, `[OPQ]\d[A-Z][A-Z\d]{2}\d(?:;|$)`, `sp\|`,
	`(?i:gene|probe|probeset|transcript|protein|feature|z?otu|asv)[ ._-]?\d+$`,
	`[ACGTN]{50}`, // a sequence variant, as DADA2 names it
}, "|") + `)`)

// hashed matches the MD5 or SHA-1 digest by which QIIME 2 and its kin name a sequence.
var hashed = pattern(`^X?(?:[\da-f]{32}|[\da-f]{40})$`)

// Most symbols cannot be told from the names of samples or cell lines, so only these count:
// large families, and genes that open an alphabetical list, a chromosome or a list of markers.
var (
	families = set(`
		ABCA ABCB ABCC ABCD ABCG ACOT ACSL ADAM ADAMTS ADCY AKAP AKR ALDH ANKRD ANXA ARHGAP ARHGEF ATP BCL CCDC CCL
		CCR CD CDH CDK CLDN CLEC COL COX CXCL CXCR CYP DDX DNAJC DUSP EIF FABP FAM FBXO FCGR FGF GPR HES HIST HOXA
		HOXB HSPA IFI IFIT IGFBP IL IRF ISG ITGA ITGB KIF KLF KLHL KRT LINC LRRC MMP MRPL MRPS MYH MYL NDUFA NDUFB PPP
		PSMA PSMB RAB RBM RGS RNF RPL RPS SERPINA SERPINB SLC SOX STAT TMEM TNFRSF TRIM TTC USP WDR WNT ZFP ZNF`)
	symbols = set(`
		A1BG A1CF A2M A2ML1 A4GALT AAAS AACS AADAC AAGAB AAK1 AAMP AARS AATF ABAT ACTB ACTG1 AGRN ALB APOE B2M BRCA1
		BRCA2 CDKN1A CDKN2A CFH CST3 DPM1 EGFR EPCAM ERBB2 ESR1 FGR FN1 FOS FTH1 FTL GAPDH GCLC GNLY GZMB HBA1 HBB JUN
		KRAS LYPLA1 LYZ MALAT1 MKI67 MS4A1 MYC NKG7 NOC2L OR4F5 PPBP PTEN PTPRC RP1 S100A4 S100A8 S100A9 SAMD11 SCYL3
		SPP1 TCEA1 TNF TNMD TOP2A TP53 TSPAN6 VEGFA VIM XIST XKR4`)
	familyMember = pattern(
		`^(?:([A-Z]+)\d+[A-Z]{0,2}\d{0,2}|(MT|HLA)[-.][A-Z]+\d?|C[\dXY]+(ORF)\d+|X?\d{7}[A-Z]\d\d(RIK))$`)
)

func set(words string) map[string]bool {
	members := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		members[word] = true
	}
	return members
}

// familyOf returns the family of a known gene symbol of human or mouse, or "".
func familyOf(name string) string {
	name = strings.ToUpper(name)
	if symbols[name] {
		return name
	}
	parts := familyMember().FindStringSubmatch(name)
	if parts == nil || parts[1] != "" && !families[parts[1]] {
		return ""
	}
	return strings.Join(parts[1:], "")
}

// geneAmong returns one of the names if they look like those of genes, and otherwise "".
func geneAmong(names []string) (example string) {
	const leastFamilies, leastKnownShare, accessionsTried = 4, 0.04, 20
	accessions, tried := 0, spread(len(names), accessionsTried)
	for _, k := range tried {
		if accession().MatchString(names[k]) {
			accessions, example = accessions+1, names[k]
		}
	}
	if 2*accessions > len(tried) {
		return example
	}
	// Samples may be numbered like one family (CD1, CD2), but not like several.
	known, seen := 0, map[string]bool{}
	for _, name := range names {
		if family := familyOf(name); family != "" {
			known, seen[family], example = known+1, true, name
		}
	}
	if len(seen) >= leastFamilies && float64(known) >= leastKnownShare*float64(len(names)) {
		return example
	}
	return ""
}

func (m *inspection) checkRowNames() {
	isReadable := func(name string) bool { return !hashed().MatchString(name) }
	if example := geneAmong(m.RowNames); example != "" {
		m.Add(terms.WarnGenesInRows, "the observations have names like '%s', so genes or probes were clustered, and "+
			"those are not independent; to cluster the samples, %s", example, m.transpose())
	} else if len(m.RowNames) > 0 && !slices.ContainsFunc(m.RowNames, isReadable) {
		m.Add(terms.WarnGenesInRows, "the observations have names like '%s', as hashed sequences do; if the rows are "+
			"sequence variants and not samples, %s", m.RowNames[0], m.transpose())
	}
}

// transpose says how to turn the data round.
func (m *inspection) transpose() string {
	switch {
	case m.IsDistances:
		return "compute the distances from the transposed matrix"
	case m.Source != "":
		return "build X again from the transposed matrix"
	default:
		return "pass " + m.spell("X.T", "t(X)")
	}
}

// sampleName matches the barcodes of cells and spots, and the accessions of public samples.
var sampleName = pattern(strings.Join([]string{
	// Guide RNAs, which are features, have 19 to 21 letters.
	`(?:^|[^A-Za-z])(?:[ACGTN]{12,18}|[ACGT]{24})(?:$|[^A-Za-z]|x$)`,
	`(?:^|[^A-Za-z])[ACGT]{8,11}[-_.][ACGT]{8}(?:$|[^A-Za-z])`,
	`^TCGA[-.]\w\w[-.]\w{4}`, `^GTEX[-.]\w{4}`, `^GSM\d{4}`, `^[SED]R[RSX]\d{6}`,
}, "|"))

func (m *inspection) checkColumnNames() {
	const leastColumns = 3
	tried, matches, example := spread(m.d, 20), 0, ""
	for _, j := range tried {
		if name := m.name(j); sampleName().MatchString(name) {
			matches, example = matches+1, name
		}
	}
	if m.d >= leastColumns && 2*matches > len(tried) {
		m.Add(terms.WarnSamplesInColumns, "the features have names like '%s', so the columns look like cells or "+
			"samples and the rows like their features; to cluster those cells or samples, %s", example, m.transpose())
	}
}

// A source is a name that someone chose for a reduction, such as wnnUMAP. A column may be
// named anything, such as phosphate, so it must hold the method as a word.
var (
	embeddingSource = pattern(
		`(?i)umap|t[-_.]?sne|pacmap|trimap|densmap|largevis|draw_graph|(^|[^a-z])(phate|mde)([^a-z]|$)`)
	embeddingColumn = pattern(
		`(?i)(umap|t[-_. ]?sne|pacmap|trimap|densmap|(^|[^a-z])phate)[-_. ]?(\d+|[xyz])$|^(umap|t-?sne)([^a-z]|$)`)
)

// checkEmbedding goes by names, since nothing in the numbers tells invented gaps from real ones.
func (m *inspection) checkEmbedding() {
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
		m.Add(terms.WarnEmbedding, "%s looks like an embedding such as UMAP or t-SNE, and those invent gaps, even in "+
			"one Gaussian, so the result means nothing; test the features or principal components that it was made "+
			"from", what)
	}
}
