package rows

import "gowci/core"

// pairing is what the values say of a proposed match.
type pairing struct {
	paired, agreeing int
	// Of two rows, one is higher in a column on both sides, or on only one. Scaling or logs leave none of the latter.
	inOrder, outOfOrder int
}

func (t *tables) judge(proposed Match) (p pairing) {
	var rows, entries []int
	for row := range t.data.count {
		entry := row
		if proposed.Order != nil {
			entry = int(proposed.Order[row])
		}
		if entry < 0 || entry >= t.given.count {
			continue
		}
		rows, entries = append(rows, row), append(entries, entry)
		if t.agree(row, entry) {
			p.agreeing++
		}
	}
	p.paired = len(rows)
	for step := 1; step < p.paired && p.agreeing < p.paired; step *= 7 {
		for a := range rows {
			b := (a + step) % p.paired
			for j := range t.data.width {
				now := t.data.row(rows[a])[j] - t.data.row(rows[b])[j]
				before := t.given.row(entries[a])[j] - t.given.row(entries[b])[j]
				if now*before > 0 {
					p.inOrder++
				} else if now*before < 0 || before == 0 && now > 0 || before == 0 && now < 0 {
					p.outOfOrder++
				}
			}
		}
	}
	return p
}

// byValues checks a match by number or position against the values, and mends it where they
// show that rows have moved. Sorting a tibble, or resetting an index, leaves no other trace.
func (r Request) byValues(proposed Match, failure error) (Match, error) {
	t, p := newTables(r.Data, r.Given), pairing{}
	if failure == nil {
		p = t.judge(proposed)
	}
	if failure == nil && p.agreeing == p.paired {
		if 2*len(t.kinds) > r.Given.Count { // few distinct values would confirm any order
			proposed.Warnings = nil
		}
		return proposed, nil
	}
	s, fewer := t.search(r.Clusters), min(r.Data.Count, r.Given.Count)
	wereChanged := s.exactly < fewer/2
	switch {
	case wereChanged && failure == nil && p.outOfOrder == 0:
		return proposed, nil
	case s.found == fewer && !s.isAmbiguous:
		return Match{Order: s.order}, nil
	case failure == nil && (wereChanged || s.found <= p.agreeing):
		const remedy = "give all rows unique names, and run it again"
		proposed.Warnings = []core.Warning{r.otherValues(p, "by position", remedy)}
		return proposed, nil
	case wereChanged:
		return proposed, failure
	}
	return Match{}, refuse("the data's rows are not in the order of %s, and neither names nor values tell them "+
		"apart; give the rows unique names, and run it again", r.What)
}

// doubtNames warns of a match by name if the values have moved to other names, or have nothing to do with
// the old ones. Other changes are no reason for doubt, since names outlast normalising.
func (r Request) doubtNames(match *Match) {
	const leastCompared = 100
	t := newTables(r.Data, r.Given)
	p := t.judge(*match)
	if p.outOfOrder == 0 {
		return
	}
	areUnrelated := p.inOrder+p.outOfOrder >= leastCompared && 2*p.inOrder < 3*p.outOfOrder
	if areUnrelated || t.search(nil).exactly > max(p.agreeing, p.paired/2) {
		match.Warnings = append(match.Warnings, r.otherValues(p, "by name", "the names no longer belong to their rows"))
	}
}

func (r Request) otherValues(p pairing, how, remedy string) core.Warning {
	return warning("%d of the data's rows hold other values than they did for %s, and were matched %s; if they are "+
		"other rows or have moved, %s", p.paired-p.agreeing, r.What, how, remedy)
}
