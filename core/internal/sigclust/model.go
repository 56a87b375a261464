package sigclust

import (
	"math"

	"gowci/core/internal/matrix"
	"gowci/core/internal/sigclust/spectrum"
	"gowci/core/terms"
)

// Model is the null that the options and the data's spectrum call for.
type Model struct {
	Kind terms.Null
	// scaled is in the working copy's units, and the rest in the caller's.
	scaled                       spectrum.Model
	NoiseVariance                float64
	Eigenvalues, NullEigenvalues []float64
	// inflation is the null's total variance over the data's.
	inflation float64
}

func (a *analysis) nullModel(x matrix.Source, o *Settings) Model {
	_, columns := x.Dims()
	// The published estimate counts constant features, and ours does not.
	d := columns
	if o.Noise == terms.NoiseAuto {
		d = a.data.D
	}
	m := Model{Kind: o.Null}
	if m.Kind == terms.NullAuto {
		m.Kind = terms.NullSoft
		if a.data.Freedom() >= d || o.IsPrecomputed {
			m.Kind = terms.NullSample
		}
	}

	var floor float64
	m.NoiseVariance, floor = a.noise(x, o)
	values := a.eigenvalues
	sample := spectrum.Threshold(values, d, 0, 0)
	switch m.Kind {
	case terms.NullSoft:
		m.scaled = spectrum.Soft(values, d, floor)
	case terms.NullHard:
		m.scaled = spectrum.Threshold(values, d, 0, floor)
	default:
		m.scaled = sample
	}
	m.inflation = m.scaled.Total() / sample.Total()
	m.Eigenvalues = a.listEigenvalues(sample, 0, columns)
	m.NullEigenvalues = a.listEigenvalues(m.scaled, m.NoiseVariance, columns)
	return m
}

// noise returns σ² in the caller's units and in the working copy's.
func (a *analysis) noise(x matrix.Source, o *Settings) (variance, scaled float64) {
	switch {
	case o.IsPrecomputed: // the features are unknown, and so is their noise
	case o.Noise == terms.NoiseGiven:
		variance, scaled = o.NoiseVariance, math.Ldexp(o.NoiseVariance, -2*a.data.Exponent)
	case o.Noise == terms.NoiseMAD:
		deviation := spectrum.MADDeviation(a.team, x)
		if a.data.Batches().Several() { // the entries as given hold the offsets
			deviation = a.data.Unscale(spectrum.MADDeviation(a.team, a.data.Centred))
		}
		variance, scaled = deviation*deviation, math.Pow(math.Ldexp(deviation, -a.data.Exponent), 2)
	default:
		scaled = spectrum.AutoNoise(a.team, a.data, a.eigenvalues)
		variance = a.data.UnscaleVariance(scaled)
	}
	// Beyond these bounds a floor is nothing, or everything, to a draw.
	top := a.eigenvalues[0]
	if scaled < 1e-24*top {
		scaled = 0
	}
	return variance, min(scaled, 1e24*top)
}

func (a *analysis) listEigenvalues(m spectrum.Model, floor float64, columns int) []float64 {
	values := make([]float64, columns)
	for j, spike := range m.Spikes {
		values[j] = a.data.UnscaleVariance(spike)
	}
	for j := range m.FloorCount {
		values[len(m.Spikes)+j] = floor
	}
	return values
}
