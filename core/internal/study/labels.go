package study

import (
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
)

// describe is how an error message refers to the labeling.
func (l Labeling) describe() string {
	if l.Name == "" {
		return "labels"
	}
	return "labeling '" + l.Name + "'"
}

// CheckLength fails unless there is a value for each row.
func CheckLength(what string, labels []int32, x reduce.Source) error {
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
func (s *Study) leaveOutIgnored(labelings []Labeling) error {
	d, n := &s.Design, 0
	var dropped []bool
	unmatched := slices.Clone(d.IgnoreNames)
	for _, l := range labelings {
		if l.Labels == nil {
			continue
		}
		if err := CheckLength(l.describe(), l.Labels, s.Whole); err != nil {
			return err
		}
		n = len(l.Labels)
		if len(d.Ignore)+len(d.IgnoreNames) == 0 {
			continue
		}
		ignored := map[int32]bool{}
		for _, value := range labeling.Distinct(l.Labels) {
			isNamed := func(name string) bool { return labeling.Same(name, d.LabelText().Of(value)) }
			ignored[value] = slices.Contains(d.Ignore, value) || slices.ContainsFunc(d.IgnoreNames, isNamed)
			unmatched = slices.DeleteFunc(unmatched, isNamed)
		}
		if dropped == nil {
			dropped = make([]bool, n)
		}
		for i, value := range l.Labels {
			dropped[i] = dropped[i] || ignored[value]
		}
	}
	if n == 0 && len(d.Ignore)+len(d.IgnoreNames) > 0 {
		return fault.Invalid("ignore names labels to leave out, but no labels were given")
	}
	if slices.Contains(dropped, true) {
		s.Kept = slices.DeleteFunc(labeling.Count(n), func(i int32) bool { return dropped[i] })
	}
	for _, name := range unmatched {
		// A pipeline may ignore noise or missing labels in case there are any.
		if !labeling.IsBlank(name) && !labeling.Same(name, "-1") {
			s.Warnings.Add(WarnIgnoreUnmatched, "ignore names '%s', but no row has that label, so it left nothing out",
				name)
		}
	}
	return nil
}

// checkPresent refuses a missing value among the rows in use.
func (s *Study) checkPresent(what, remedy string, labels []int32, names labeling.Names) error {
	labels = s.InUse(labels)
	blank := slices.DeleteFunc(labeling.Distinct(labels), func(value int32) bool {
		return !labeling.IsBlank(names.Of(value))
	})
	if len(blank) == 0 {
		return nil
	}
	row := slices.IndexFunc(labels, func(value int32) bool { return slices.Contains(blank, value) })
	if s.Kept != nil {
		row = int(s.Kept[row])
	}
	return fault.At(row, -1, "%s is missing a value at row {row}; %s", what, remedy)
}

// checkSpelling warns of slips of typing.
func (s *Study) checkSpelling(what string, distinct []int32, names labeling.Names) {
	if alike := names.Lookalikes(distinct); alike != nil {
		s.Warnings.Add(WarnSpelling, "%s has both %s and %s, which differ only in case, spaces, encoding or type and "+
			"were kept apart; if they are the same, spell them alike", what, names.List(alike[:1]),
			names.List(alike[1:]))
	}
}

func (s *Study) checkLabels(l Labeling) error {
	names, distinct := s.LabelText(), labeling.Distinct(s.InUse(l.Labels))
	s.checkSpelling(l.describe(), distinct, names)
	has := func(name string) bool {
		return slices.ContainsFunc(distinct, func(value int32) bool { return labeling.Same(names.Of(value), name) })
	}
	if codesTwoClasses := len(distinct) == 2 && has("1"); has("-1") && !codesTwoClasses {
		s.Warnings.Add(WarnNoiseLabel, "the label -1 was tested as a cluster, but from DBSCAN and its kin it means "+
			"noise; if so here, pass ignore=-1")
	}
	isMissing := func(value int32) bool { return slices.Contains(s.MissingLabels, value) }
	if len(distinct) == 2 && !slices.ContainsFunc(distinct, isMissing) {
		return nil // beside "mutant", a blank is the other class
	}
	return s.checkPresent(l.describe(), `label that row, or pass ignore="" to leave out every row without a label`,
		l.Labels, names)
}

// A tree takes MaxGiven clusters from any data. From more rows it takes one for each
// rowsPerGiven, up to maxGivenOfMany.
const MaxGiven, rowsPerGiven, maxGivenOfMany = 1000, 5, 10_000

// CheckClusterCount keeps a column of IDs or measurements, passed as labels, from running for days.
func (s *Study) CheckClusterCount(limit int) error {
	distinct := labeling.Distinct(s.Labels[0])
	if len(distinct) <= limit {
		return nil
	}
	return fault.Invalid("labels has %d distinct values in %d rows, such as %s, so they look like IDs or "+
		"measurements and not clusters; at most %d clusters can be tested here", len(distinct), s.N,
		s.LabelText().List(distinct[:3]), limit)
}

// TwoClusters checks the labels in use of labeling k, and recodes them as 0 and 1. Nil stays nil.
func (s *Study) TwoClusters(k int, l Labeling) ([]int32, error) {
	if s.Labels[k] == nil {
		return nil, nil
	}
	sides, distinct := labeling.Ranks(s.Labels[k])
	if len(distinct) != 2 {
		advice := ""
		if len(distinct) > 2 {
			advice = "; compare_clusters tests each against every other, valley_tree or wci_tree merges those " +
				"that are not distinct, and ignore= leaves some out"
		}
		return nil, fault.Invalid("%s must have exactly two distinct values, but has %d: %s%s",
			l.describe(), len(distinct), s.LabelText().List(distinct), advice)
	}
	if s.confounds(sides) {
		return nil, fault.Invalid("the split in %s coincides with the batches: no batch holds rows of both clusters, "+
			"so a difference between them cannot be told from a batch effect", l.describe())
	}
	return labeling.LargerFirst(sides), nil
}

// confounds says whether there are batches, and each lies wholly on one side.
func (s *Study) confounds(sides []int32) bool {
	sideOf := map[int32]int32{}
	for i, batch := range s.Batches {
		if side, seen := sideOf[batch]; !seen {
			sideOf[batch] = sides[i]
		} else if side != sides[i] {
			return false
		}
	}
	return s.Batches != nil
}

func (s *Study) readBatches() error {
	given, names := s.Batch, labeling.Names(s.BatchNames)
	if given == nil {
		return nil
	}
	if err := CheckLength("batch", given, s.Whole); err != nil {
		return err
	}
	distinct := labeling.Distinct(s.InUse(given))
	err := s.checkPresent("batch", "give that row its batch, or drop it", given, names)
	if err != nil || len(distinct) == 1 {
		return err
	}
	s.checkSpelling("batch", distinct, names)
	s.RowBatches, _ = labeling.Ranks(s.InUse(given))
	s.NBatches = len(distinct)
	sizes := make([]int, len(distinct))
	for _, batch := range s.RowBatches {
		sizes[batch]++
	}
	if k := slices.Index(sizes, 1); k >= 0 {
		lone := distinct[k]
		return fault.Invalid("batch '%s' has only one row in use, which its own offset would explain away; drop that "+
			"row, or if its batch is misspelt, correct it to one of %s", names.Of(lone),
			names.List(names.MostLike(lone, distinct)))
	}
	return nil
}
