package design

import (
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// describe is how an error message refers to the labeling.
func describe(given terms.Labeling) string {
	if given.Name == "" {
		return "labels"
	}
	return "labeling '" + given.Name + "'"
}

// CheckLength fails unless there is a value for each row.
func CheckLength(what string, labels []int32, x matrix.Source) error {
	switch n, d := x.Dims(); len(labels) {
	case n:
		return nil
	case d:
		return fault.Invalid("%s has length %d, but X has %d rows and %d columns; X may be transposed, "+
			"since observations go in rows", what, d, n, d)
	default:
		return fault.Invalid("%s has length %d, but X has %d rows; give one label for each row", what, len(labels), n)
	}
}

// leaveOutIgnored drops a row that any labeling ignores, since all are tested on the same rows.
func (l *Layout) leaveOutIgnored(labelings []terms.Labeling) error {
	n := 0
	var dropped []bool
	unmatched := slices.Clone(l.IgnoreNames)
	for _, given := range labelings {
		if given.Labels == nil {
			continue
		}
		if err := CheckLength(describe(given), given.Labels, l.x); err != nil {
			return err
		}
		n = len(given.Labels)
		if len(l.Ignore)+len(l.IgnoreNames) == 0 {
			continue
		}
		ignored := map[int32]bool{}
		for _, value := range labeling.Distinct(given.Labels) {
			isNamed := func(name string) bool { return labeling.Same(name, l.LabelText().Of(value)) }
			ignored[value] = slices.Contains(l.Ignore, value) || slices.ContainsFunc(l.IgnoreNames, isNamed)
			unmatched = slices.DeleteFunc(unmatched, isNamed)
		}
		if dropped == nil {
			dropped = make([]bool, n)
		}
		for i, value := range given.Labels {
			dropped[i] = dropped[i] || ignored[value]
		}
	}
	if n == 0 && len(l.Ignore)+len(l.IgnoreNames) > 0 {
		return fault.Invalid("ignore names labels to leave out, but no labels were given")
	}
	if slices.Contains(dropped, true) {
		l.Kept = slices.DeleteFunc(labeling.Range(n), func(i int32) bool { return dropped[i] })
	}
	for _, name := range unmatched {
		// A pipeline may ignore noise or missing labels in case there are any.
		if !labeling.IsBlank(name) && !labeling.Same(name, "-1") {
			l.Warnings.Add(terms.WarnIgnoreUnmatched, "ignore names '%s', but no row has that label, so it left "+
				"nothing out", name)
		}
	}
	return nil
}

// checkPresent refuses a missing value among the rows in use.
func (l *Layout) checkPresent(what, remedy string, labels []int32, names labeling.Names) error {
	labels = l.inUse(labels)
	blank := slices.DeleteFunc(labeling.Distinct(labels), func(value int32) bool {
		return !labeling.IsBlank(names.Of(value))
	})
	if len(blank) == 0 {
		return nil
	}
	row := slices.IndexFunc(labels, func(value int32) bool { return slices.Contains(blank, value) })
	if l.Kept != nil {
		row = int(l.Kept[row])
	}
	return fault.At(row, -1, "%s is missing a value at row {row}; %s", what, remedy)
}

// checkSpelling warns of slips of typing.
func (l *Layout) checkSpelling(what string, distinct []int32, names labeling.Names) {
	if alike := names.Lookalikes(distinct); alike != nil {
		l.Warnings.Add(terms.WarnSpelling, "%s has both %s and %s, which differ only in case, spaces, encoding or "+
			"type and were kept apart; if they are the same, spell them alike",
			what, names.List(alike[:1]), names.List(alike[1:]))
	}
}

func (l *Layout) checkLabels(given terms.Labeling) error {
	names, distinct := l.LabelText(), labeling.Distinct(l.inUse(given.Labels))
	l.checkSpelling(describe(given), distinct, names)
	has := func(name string) bool {
		return slices.ContainsFunc(distinct, func(value int32) bool { return labeling.Same(names.Of(value), name) })
	}
	if codesTwoClasses := len(distinct) == 2 && has("1"); has("-1") && !codesTwoClasses {
		l.Warnings.Add(terms.WarnNoiseLabel, "the label -1 was tested as a cluster, but from DBSCAN and its kin it "+
			"means noise; if so here, pass ignore=-1")
	}
	isMissing := func(value int32) bool { return slices.Contains(l.MissingLabels, value) }
	if len(distinct) == 2 && !slices.ContainsFunc(distinct, isMissing) {
		return nil // beside "mutant", a blank is the other class
	}
	return l.checkPresent(describe(given), `label that row, or pass ignore="" to leave out every row without a label`,
		given.Labels, names)
}

// MaxGiven is the most given clusters that a call takes from any data.
const MaxGiven = 1000

// CheckClusterCount keeps a column of IDs or measurements, passed as labels, from running for days.
func (l *Layout) CheckClusterCount(limit int) error {
	distinct := labeling.Distinct(l.Labels[0])
	if len(distinct) <= limit {
		return nil
	}
	return fault.Invalid("labels has %d distinct values in %d rows, such as %s, so they look like IDs or "+
		"measurements and not clusters; at most %d clusters can be tested here",
		len(distinct), l.N, l.LabelText().List(distinct[:3]), limit)
}

// TwoClusters checks the labels in use of labeling k, and recodes them as 0 and 1. Nil stays nil.
func (l *Layout) TwoClusters(k int, given terms.Labeling) ([]int32, error) {
	if l.Labels[k] == nil {
		return nil, nil
	}
	sides, distinct := labeling.Ranks(l.Labels[k])
	if len(distinct) != 2 {
		advice := ""
		if len(distinct) > 2 {
			advice = "; compare_clusters tests each against every other, valley_tree or wci_tree merges those " +
				"that are not distinct, and ignore= leaves some out"
		}
		return nil, fault.Invalid("%s must have exactly two distinct values, but has %d: %s%s",
			describe(given), len(distinct), l.LabelText().List(distinct), advice)
	}
	if batches := l.Nuisance.Batches(); batches.Several() && len(batches.Cross(sides).Sizes) == len(batches.Sizes) {
		return nil, fault.Invalid("the split in %s coincides with the batches: no batch holds rows of both clusters, "+
			"so a difference between them cannot be told from a batch effect", describe(given))
	}
	return labeling.LargerFirst(sides), nil
}

// readCodes checks the batches or the replicates, and returns those of the rows in use. They are nil
// if there are none, or an error.
func (l *Layout) readCodes(what, remedy string, all []int32, names labeling.Names) (codes, distinct []int32, _ error) {
	if all == nil {
		return nil, nil, nil
	}
	if err := CheckLength(what, all, l.x); err != nil {
		return nil, nil, err
	}
	codes = l.inUse(all)
	distinct = labeling.Distinct(codes)
	l.checkSpelling(what, distinct, names)
	if err := l.checkPresent(what, remedy, all, names); err != nil {
		return nil, nil, err
	}
	return codes, distinct, nil
}

func (l *Layout) readBatches() error {
	names := labeling.Names(l.BatchNames)
	codes, distinct, err := l.readCodes("batch", "give that row its batch, or drop it", l.Batch, names)
	if codes == nil {
		l.RowBatches = OneBatch(l.N)
		return err
	}
	ranks, _ := labeling.Ranks(codes)
	l.RowBatches = NewBatches(ranks)
	if k := slices.Index(l.RowBatches.Sizes, 1); k >= 0 {
		return fault.Invalid("batch '%s' has only one row in use, which its own offset would explain away; drop that "+
			"row, or if its batch is misspelt, correct it to one of %s",
			names.Of(distinct[k]), names.List(names.MostLike(distinct[k], distinct)))
	}
	return nil
}
