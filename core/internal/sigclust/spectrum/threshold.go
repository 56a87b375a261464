package spectrum

// Model is the eigenvalues of a Gaussian: Spikes, descending, and then
// FloorCount that equal Floor.
type Model struct {
	Spikes     []float64
	Floor      float64
	FloorCount int
}

// Total is the sum of the eigenvalues.
func (m Model) Total() float64 {
	total := m.Floor * float64(m.FloorCount)
	for _, spike := range m.Spikes {
		total += spike
	}
	return total
}

// Top is the largest eigenvalue.
func (m Model) Top() float64 {
	if len(m.Spikes) > 0 {
		return m.Spikes[0]
	}
	return m.Floor
}

// Threshold returns max(λ-shift, floor) for d eigenvalues, of which those not
// listed are 0. A floor of 0 takes no columns.
func Threshold(eigenvalues []float64, d int, shift, floor float64) Model {
	var m Model
	for _, value := range eigenvalues {
		if value-shift > floor {
			m.Spikes = append(m.Spikes, value-shift)
		}
	}
	if floor > 0 {
		m.Floor, m.FloorCount = floor, d-len(m.Spikes)
	}
	return m
}

// Soft is the soft thresholding of Huang, Liu, Yuan and Marron (2015). Of 100
// shifts up to the one that keeps the total variance, it takes the first that
// gives the largest eigenvalue its greatest share: the most cautious null.
func Soft(eigenvalues []float64, d int, floor float64) Model {
	total := func(shift float64) float64 {
		sum := floor * float64(d)
		for _, value := range eigenvalues {
			sum += max(value-shift-floor, 0)
		}
		return sum
	}
	sampleTotal := Model{Spikes: eigenvalues}.Total()
	widest := 0.0
	if len(eigenvalues) < d || eigenvalues[d-1] < floor {
		widest = bisect(0, max(eigenvalues[0]-floor, 0), func(shift float64) bool { return total(shift) > sampleTotal })
	}
	best, bestShare := 0.0, 0.0
	for j := range 100 {
		shift := widest * float64(j) / 100
		if share := max(eigenvalues[0]-shift, floor) / total(shift); share > bestShare {
			best, bestShare = shift, share
		}
	}
	return Threshold(eigenvalues, d, best, floor)
}
