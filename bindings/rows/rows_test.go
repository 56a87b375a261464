package rows

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A history is what a user did to a table: which of its rows are left, and in which order.
type history struct {
	rows  []int
	isNew bool // nothing was done
}

func randomHistory(r *rand.Rand, n int) history {
	rows := r.Perm(n)
	if r.IntN(2) == 0 {
		rows = rows[:3+r.IntN(n-3)]
	}
	if r.IntN(2) == 0 {
		slices.Sort(rows)
	}
	return history{rows, len(rows) == n && slices.IsSorted(rows)}
}

// side describes the table. It has its own names, keeps its first numbers, was renumbered, or has neither.
func (h history) side(naming string, base int, withValues bool) Side {
	s := Side{Count: len(h.rows), Numbered: naming == "reset" || naming == "numbers" && h.isNew}
	for _, row := range h.rows {
		if naming == "names" {
			s.Names = append(s.Names, fmt.Sprint("cell", row))
		} else if naming == "numbers" && !h.isNew {
			s.Names = append(s.Names, strconv.Itoa(row+base))
		}
		if withValues {
			s.Values = append(s.Values, float64(row%3), float64(row/3))
		}
	}
	return s
}

func TestShufflingOrSubsettingGivesTheRightRowsOrAnError(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	namings := []string{"names", "numbers", "reset", "none"}
	for range 20000 {
		data, given, base := randomHistory(r, 8), randomHistory(r, 8), r.IntN(2)
		// Rows that lost their names can be told only by their values, which results alone hold.
		withValues := r.IntN(2) == 0
		dataNaming := namings[r.IntN(2)]
		givenNaming := dataNaming
		if withValues {
			dataNaming, givenNaming = namings[1+r.IntN(3)], namings[1+r.IntN(3)]
		}
		request := Request{
			Data: data.side(dataNaming, base, withValues), Given: given.side(givenNaming, base, withValues),
			Partial: withValues || r.IntN(2) == 0, Base: base,
		}
		var want []int32
		shared := 0
		for _, row := range data.rows {
			want = append(want, int32(slices.Index(given.rows, row)))
			shared += min(1, 1+slices.Index(given.rows, row))
		}
		if withValues && shared < min(len(data.rows), len(given.rows))/2+1 {
			continue // other rows look just like the same rows after scaling
		}
		canMatch := shared == len(data.rows) || request.Partial && shared == len(given.rows)

		match, err := request.Match()
		if err != nil || match.Warnings != nil || match.Order == nil && len(data.rows) != len(given.rows) {
			if canMatch {
				t.Fatalf("%+v was refused or doubted: %v %v", request, err, match.Warnings)
			}
			continue
		}
		for row, entry := range want {
			if match.Order == nil && int(entry) != row || match.Order != nil && match.Order[row] != entry {
				t.Fatalf("%+v gives %v, want %v", request, match.Order, want)
			}
		}
	}
}

func TestDoubtfulCases(t *testing.T) {
	named := func(names string) Side {
		return Side{Count: len(strings.Fields(names)), Names: strings.Fields(names)}
	}
	valued := func(values ...float64) Side { return Side{Count: len(values), Values: values} }
	plain, numbered, text := Side{Count: 3}, Side{Count: 3, Numbered: true}, named("2 0 1")
	text.NamedByText = true
	for name, c := range map[string]struct {
		Request
		want string
	}{
		"plain labels":      {Request{Data: named("2 0 1"), Given: plain}, "[]"},
		"new Series":        {Request{Data: named("7 0 1"), Given: numbered}, "[]"},
		"Series for text":   {Request{Data: text, Given: numbered}, "[] warns"},
		"sorted labels":     {Request{Data: plain, Given: named("2 0 1")}, "[] warns"},
		"names for numbers": {Request{Data: numbered, Given: named("a b c")}, "[] warns"},
		"result for sorted": {Request{Data: named("2 0 1"), Given: plain, Partial: true}, "[] warns"},
		"look-up":           {Request{Data: named("a b c"), Given: named("x y x")}, "[]"},
		"same repeats":      {Request{Data: named("a b a"), Given: named("a b a")}, "[]"},
		"other repeats":     {Request{Data: named("a b a"), Given: named("a a b")}, "names repeat"},
		"decimals":          {Request{Data: named("1.0 2.0 3.0"), Given: named("3 2 1")}, "[2 1 0]"},
		"Newick":            {Request{Data: plain, Given: named("3 1 2"), Unordered: true, Base: 1}, "[1 2 0]"},
		"Newick of others":  {Request{Data: plain, Given: named("a b c"), Unordered: true}, "no entry for row '0'"},
		"branch": {
			Request{Data: plain, Given: named("a b"), Positions: []int32{2, 0}, Partial: true}, "[1 -1 0]",
		},
		"branch of more": {
			Request{Data: plain, Given: named("a b"), Positions: []int32{5, 0}, Partial: true}, "larger tree",
		},
		"scaled since":        {Request{Data: valued(4, 5, 6), Given: valued(1, 2, 3), Partial: true}, "[]"},
		"one value corrected": {Request{Data: valued(1, 5, 3), Given: valued(1, 2, 3), Partial: true}, "[] warns"},
		"twins together": {
			Request{Data: valued(2, 1, 1), Given: valued(1, 1, 2), Clusters: []int32{0, 0, 1}, Partial: true},
			"[2 0 1]",
		},
		"twins apart": {
			Request{Data: valued(2, 1, 1), Given: valued(1, 1, 2), Clusters: []int32{0, 1, 1}, Partial: true},
			"unique names",
		},
		"twin left out": {Request{Data: valued(2, 1, 1), Given: valued(1, 2), Partial: true}, "unique names"},
	} {
		match, err := c.Match()
		got := fmt.Sprint(match.Order) + strings.Repeat(" warns", len(match.Warnings))
		if err == nil && got != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %s and %v, want %s", name, got, err, c.want)
		}
	}
}
