// Package rows holds the one rule by which labels, batches, linkages and results are
// matched to the rows of the data, in every language:
//
//  1. If both sides have names, rows are matched by name.
//  2. The automatic numbers of a data frame count as names where the other side's names
//     are among them, as after sorting or filtering that frame.
//  3. Otherwise rows are matched by position, with a warning if the names hint at another order.
//  4. Where the last two leave room for a slip, values that both sides hold overrule them. Those may
//     have been rounded or cast.
package rows

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gowci/core"
)

// WarnOrder is the code of the warning that a match by position may be wrong.
const WarnOrder = "label_order"

// Side is what is known of the rows of the data, or of what is matched to them.
type Side struct {
	Count int      `name:"n"`
	Names []string `name:"names,optional"`
	// Numbered says that the rows have no Names but a data frame's automatic numbers.
	Numbered bool `name:"numbered,optional"`
	// NamedByText says that Names were stored as text, in a language that could have kept numbers.
	NamedByText bool `name:"named_by_text,optional"`
	// Values holds a few numbers for each row, row by row, from columns that both sides have.
	Values []float64 `name:"values,optional"`
}

// Request asks which entry of Given belongs to each row of Data.
type Request struct {
	What  string `name:"what"` // how messages refer to Given
	Data  Side   `name:"data"`
	Given Side   `name:"given"`
	// Partial lets rows of Data go without an entry, as for the result of a subset.
	Partial bool `name:"partial,optional"`
	// Unordered says that the order of Given means nothing, as for the tips of a Newick tree.
	Unordered bool `name:"unordered,optional"`
	// Positions, if not nil, is the row that each entry had in its own data, as in a branch of a tree.
	Positions []int32 `name:"positions,index,optional"`
	// Clusters, if not nil, lets entries with equal Values and equal clusters stand in for each other.
	Clusters []int32 `name:"clusters,optional"`
	Base     int     // what automatic numbers count from: 0, or 1 in R
}

// Match is the answer to a [Request].
type Match struct {
	// Order gives each row of the data its entry, or -1. It is nil if the entries are to be taken
	// as they come. Unless the request was Partial, the caller must then check their number.
	Order    []int32        `name:"order,index,optional"`
	Warnings []core.Warning `name:"warnings"`
}

// Match applies the rule.
func (r Request) Match() (Match, error) {
	if err := r.check(); err != nil {
		return Match{}, err
	}
	if r.namesSayNothing() {
		r.Given.Names = nil
	}
	if r.Data.Names != nil && r.Given.Names != nil {
		match, err := r.byName(r.Data.Names, r.Given.Names)
		if r.haveValues() && err == nil {
			r.doubtNames(&match)
		}
		return match, err
	}
	match, err := r.byNumberOrPosition()
	if r.haveValues() {
		return r.byValues(match, err)
	}
	return match, err
}

func (r Request) haveValues() bool {
	return min(len(r.Data.Values), len(r.Given.Values), r.Data.Count, r.Given.Count) > 0
}

func (r Request) check() error {
	for _, side := range []Side{r.Data, r.Given} {
		if side.Count < 0 || side.Names != nil && len(side.Names) != side.Count ||
			len(side.Values)%max(side.Count, 1) != 0 {
			return refuse("%s cannot be matched to the rows, because the names or values of one do not fit its length",
				r.What)
		}
	}
	if r.haveValues() && len(r.Data.Values)*r.Given.Count != len(r.Given.Values)*r.Data.Count {
		return refuse("%s cannot be matched to the rows, because they hold different numbers of values", r.What)
	}
	for _, entries := range [][]int32{r.Positions, r.Clusters} {
		if entries != nil && len(entries) != r.Given.Count {
			return refuse("%s is damaged: its parts differ in length", r.What)
		}
	}
	return core.CheckBytes(200 * (float64(r.Data.Count) + float64(r.Given.Count)))
}

// namesSayNothing knows the names that lookup[group] leaves, which repeat and are not those of rows.
func (r Request) namesSayNothing() bool {
	if r.Partial || r.Unordered {
		return false
	}
	given := placesOf(r.Given.Names)
	isShared := func(name string) bool { return len(given[key(name)]) > 0 }
	return len(given) < len(r.Given.Names) && !slices.ContainsFunc(r.Data.Names, isShared)
}

func (r Request) byName(data, given []string) (Match, error) {
	if slices.Equal(data, given) {
		return Match{}, nil
	}
	places, taken := placesOf(given), make([]bool, len(given))
	order, absent := make([]int32, len(data)), -1
	for row, name := range data {
		switch entries := places[key(name)]; {
		case len(entries) == 0:
			order[row] = -1
			if absent < 0 {
				absent = row
			}
		case len(entries) > 1 || taken[entries[0]]:
			return Match{}, refuse("%s is matched to the rows by name, but names repeat, such as '%s'; %s", r.What,
				name, r.remedy(
					"make them unique, as with obs_names_make_unique()", "make them unique, as with make.unique()"))
		default:
			order[row], taken[entries[0]] = entries[0], true
		}
	}
	unused := slices.Index(taken, false)
	switch {
	case absent >= 0 && !r.Partial:
		return Match{}, refuse("%s is matched to X by name, but has no entry for row '%s'; %s",
			r.What, data[absent], r.dropNames())
	case absent >= 0 && unused >= 0:
		return Match{}, refuse("%s is matched to the data by name, but has no row '%s' and the data has no row '%s'; "+
			"use the data that it came from, or for new rows use predict", r.What, data[absent], given[unused])
	}
	return Match{Order: order}, nil
}

func (r Request) byNumberOrPosition() (Match, error) {
	data, given := r.Data, r.Given
	// Text such as AnnData's names need not stem from the numbers of a new Series.
	numbersCount := given.Numbered && (r.Partial || !data.NamedByText)
	switch {
	case given.Names != nil && r.Unordered:
		return r.byName(r.numbers(data.Count), given.Names)
	case data.Numbered && r.areAmongNumbers(given.Names, data.Count) && (r.Partial || given.Count == data.Count):
		return r.byName(r.numbers(data.Count), given.Names)
	case numbersCount && r.areAmongNumbers(data.Names, given.Count):
		return r.byName(data.Names, r.numbers(given.Count))
	}
	return r.byPosition()
}

func (r Request) byPosition() (match Match, err error) {
	if r.Positions != nil {
		match.Order = slices.Repeat([]int32{-1}, r.Data.Count)
		for entry, row := range r.Positions {
			if row < 0 || int(row) >= r.Data.Count || match.Order[row] >= 0 {
				return Match{}, refuse("%s is a branch of a larger tree; pass all of the X that the tree was built "+
					"from, or give both the same row names", r.What)
			}
			match.Order[row] = int32(entry)
		}
		return match, nil
	}
	if r.Partial && r.Given.Count != r.Data.Count {
		return match, refuse("%s has %d rows and the data has %d, and there are no row names to match them by",
			r.What, r.Given.Count, r.Data.Count)
	}
	const outcome = "so it was matched by position; if that is wrong, give both the same row names"
	switch {
	case r.Given.Count != r.Data.Count:
	case r.areShuffledNumbers(r.Given.Names),
		r.Given.Names != nil && r.Data.Numbered && !r.areAmongNumbers(r.Given.Names, r.Data.Count):
		match.warn("%s has row names that the data lacks, %s", r.What, outcome)
	case r.areShuffledNumbers(r.Data.Names) && (r.Partial || r.Given.Numbered):
		match.warn("the data's rows were reordered at some time, but %s has no row names, %s", r.What, outcome)
	}
	return match, nil
}

func (r Request) numbers(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = strconv.Itoa(i + r.Base)
	}
	return names
}

// areAmongNumbers says whether there are names, and each is the automatic number of one of count rows.
func (r Request) areAmongNumbers(names []string, count int) bool {
	return names != nil && !slices.ContainsFunc(names, func(name string) bool {
		number, err := strconv.Atoi(key(name))
		return err != nil || number < r.Base || number >= count+r.Base || strconv.Itoa(number) != key(name)
	})
}

func (r Request) areShuffledNumbers(names []string) bool {
	return r.areAmongNumbers(names, len(names)) && !slices.Equal(names, r.numbers(len(names)))
}

func (r Request) remedy(python, inR string) string {
	if r.Base == core.BaseR {
		return inR
	}
	return python
}

func (r Request) dropNames() string {
	if r.Unordered {
		return "give X the row names that it was built from"
	}
	return "only if it is in the order of X's rows, drop its names, as with " +
		r.remedy(".to_numpy()", "unname() or labels <- NULL")
}

// key lets 7 and 7.0 name one row, as they do in pandas.
func key(name string) string {
	if whole, isDecimal := strings.CutSuffix(name, ".0"); isDecimal {
		if _, err := strconv.ParseInt(whole, 10, 64); err == nil {
			return whole
		}
	}
	return name
}

func placesOf(names []string) map[string][]int32 {
	places := make(map[string][]int32, len(names))
	for i, name := range names {
		places[key(name)] = append(places[key(name)], int32(i))
	}
	return places
}

func (m *Match) warn(format string, args ...any) {
	m.Warnings = append(m.Warnings, warning(format, args...))
}

func warning(format string, args ...any) core.Warning {
	return core.Warning{Code: WarnOrder, Message: fmt.Sprintf(format, args...)}
}

func refuse(format string, args ...any) error {
	return &core.Error{Kind: core.ErrorValue, Row: -1, Column: -1, Text: fmt.Sprintf(format, args...)}
}
