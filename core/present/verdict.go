package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gowci/core"
)

// verdictSentence says which case holds for the subject, and what to do next.
func verdictSentence(verdict core.Verdict, subject, evidence string) string {
	wording := map[core.Verdict]string{
		core.VerdictSeparated: "separated by a valley of low density%s, so treat the groups as clusters once you " +
			"have ruled out batch and sample quality",
		core.VerdictNotGaussian: "not Gaussian, but with no significant valley%s, so the groups may be clusters that " +
			"touch or one skewed or graded population; plot the valley before you call them subtypes",
		core.VerdictNoEvidence: "no evidence of two clusters from either test%s, so do not call the groups clusters; " +
			"valley_test without labels searches more components for another split",
	}
	return fmt.Sprintf("Verdict%s: "+cmp.Or(wording[verdict], "unknown%s")+".", subject, evidence)
}

// verdict is empty for a result that was saved without one.
func (t *Test) verdict() []string {
	if t.Valley == nil {
		return nil
	}
	evidence := " (valley " + withP(exactP(t.Valley.PValue)) + ")"
	if t.Verdict == core.VerdictSeparated && t.PValue > core.VerdictLevel {
		evidence += " that the index is too coarse to see"
	}
	return []string{verdictSentence(t.Verdict, "", evidence)}
}

// verdicts has a sentence for each case that occurs.
func (c *Comparison) verdicts() (sentences []string) {
	for _, verdict := range []core.Verdict{core.VerdictSeparated, core.VerdictNotGaussian, core.VerdictNoEvidence} {
		var names []string
		for _, t := range c.Results {
			if t.Verdict == verdict {
				names = append(names, shorten(t.Name, nameWidth))
			}
		}
		if names != nil {
			sentences = append(sentences, verdictSentence(verdict, " on "+strings.Join(names, ", "), ""))
		}
	}
	return sentences
}

// sizeAt is the smaller cluster of the split behind the kth g, or 0 if a saved result does not say.
func (t *Test) sizeAt(k int) int {
	switch {
	case len(t.SmallerSizes) == len(t.Gs):
		return int(t.SmallerSizes[k])
	case !t.Searched || t.Gs[k] == t.G:
		return t.ClusterSizes[1]
	default:
		return 0
	}
}

// rareSplit points to a much smaller cluster that is significant at a g which lost to another.
func (t *Test) rareSplit(base int) []string {
	if !t.Searched || len(t.SmallerSizes) != len(t.Gs) || len(t.ValleyPValues) != len(t.Gs) {
		return nil
	}
	k := slices.Index(t.SmallerSizes, slices.Min(t.SmallerSizes))
	if 2*t.sizeAt(k) > t.ClusterSizes[1] || min(t.PValues[k], t.ValleyPValues[k]) > core.VerdictLevel {
		return nil
	}
	return []string{fmt.Sprintf("At g = %s the search found another split, with %s in its smaller cluster (%s at "+
		"that g, valley %s); its labels are column %d of splits.", plain(t.Gs[k]), count(t.sizeAt(k), "row"),
		withP(drawnP(t.PValues[k], t.NSim)), withP(exactP(t.ValleyPValues[k])), k+base)}
}
