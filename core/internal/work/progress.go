package work

import "sync/atomic"

// Progress counts a call's steps. A nil one counts nothing.
type Progress struct{ Done, Total atomic.Int64 }

// Plan adds to the steps that are expected.
func (p *Progress) Plan(steps int) {
	if p != nil {
		p.Total.Add(int64(steps))
	}
}

// Advance adds to the steps that are done.
func (p *Progress) Advance(steps int) {
	if p != nil {
		p.Done.Add(int64(steps))
	}
}
