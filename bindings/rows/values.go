package rows

import (
	"encoding/binary"
	"math"
	"slices"
)

// byValues checks a match by number or position against the values, and mends it where they
// show that rows have moved. Sorting a tibble, or resetting an index, leaves no other trace.
// If the values themselves were changed, as by scaling, the match or its failure stands.
func (r Request) byValues(proposed Match, failure error) (Match, error) {
	data, given := r.Data.prints(), r.Given.prints()
	places := placesOf(given)
	paired, agreeing := 0, 0
	for row := 0; row < len(data) && failure == nil; row++ {
		entry := row
		if proposed.Order != nil {
			entry = int(proposed.Order[row])
		}
		if entry < 0 || entry >= len(given) {
			continue
		}
		paired++
		if data[row] == given[entry] {
			agreeing++
		}
	}
	if failure == nil && agreeing == paired {
		if 2*len(places) > len(given) { // few distinct values would confirm any order
			proposed.Warnings = nil
		}
		return proposed, nil
	}

	order, found, isAmbiguous := make([]int32, len(data)), 0, false
	used := map[string]int{}
	for row, print := range data {
		entries := places[key(print)]
		order[row] = -1
		if used[print] < len(entries) {
			order[row] = entries[used[print]]
			found++
		}
		if used[print] == 0 && !r.areInterchangeable(entries) || used[print] == len(entries) && len(entries) > 0 {
			isAmbiguous = true
		}
		used[print]++
	}
	switch {
	case failure == nil && agreeing > 0 && found <= agreeing:
		proposed.Warnings = nil
		proposed.warn("%d of the data's rows hold other values than they did for %s; if they are other rows, "+
			"give all rows unique names, and run it again", paired-agreeing, r.What)
		return proposed, nil
	case found <= agreeing || found < min(len(data), len(given))/2:
		return proposed, failure
	case isAmbiguous || found < min(len(data), len(given)):
		return Match{}, refuse("the data's rows are not in the order of %s, and neither names nor values tell them "+
			"apart; give the rows unique names, and run it again", r.What)
	}
	return Match{Order: order}, nil
}

func (r Request) areInterchangeable(entries []int32) bool {
	differs := func(entry int32) bool { return r.Clusters == nil || r.Clusters[entry] != r.Clusters[entries[0]] }
	return len(entries) < 2 || !slices.ContainsFunc(entries, differs)
}

// prints returns the bits of each row's values.
func (s Side) prints() []string {
	prints := make([]string, s.Count)
	for row := range prints {
		var bits []byte
		width := len(s.Values) / s.Count
		for _, value := range s.Values[row*width:][:width] {
			bits = binary.LittleEndian.AppendUint64(bits, math.Float64bits(value))
		}
		prints[row] = string(bits)
	}
	return prints
}
