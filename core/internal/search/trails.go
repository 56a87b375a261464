package search

// trails remembers the clusters that climbs were screened at. From a screen on, a climb depends
// only on its cluster, so one that meets an earlier trail would follow it to the same end.
type trails [512]struct {
	fingerprint uint64
	sumNorm     float64
}

// meet records a cluster, and says whether going on from it could find nothing new. Each way to
// a cluster leaves its own rounding in |s|², which lasts to the end, so a higher one still counts.
func (t *trails) meet(fingerprint uint64, sumNorm float64) bool {
	seen := &t[fingerprint%uint64(len(t))]
	if seen.fingerprint == fingerprint && sumNorm <= seen.sumNorm*(1+1e-13) {
		return true
	}
	seen.fingerprint, seen.sumNorm = fingerprint, sumNorm
	return false
}
