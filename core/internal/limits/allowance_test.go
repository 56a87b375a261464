package limits

import (
	"strings"
	"testing"
)

func TestTheEnvironmentOverridesTheEstimate(t *testing.T) {
	for _, c := range []struct {
		setting string
		need    float64
		refusal string
	}{
		{"", 1e15, "set GOWCI_AVAILABLE_MEMORY"},
		{"inf", 1e15, ""},
		{"2000 TB", 1e15, ""},
		{"1GiB", 1.05e9, ""},
		{"1g", 1.05e9, "GOWCI_AVAILABLE_MEMORY leaves it only 1.0 GB"},
		{"5e7", 6e7, "only 50 MB"},
		{"lots", 1e8, `got "lots"`},
		{"-1G", 1e8, "must be a size"},
	} {
		t.Setenv("GOWCI_AVAILABLE_MEMORY", c.setting)
		err := CheckMemory(c.need)
		if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%q with a need of %g: got %v, want %q", c.setting, c.need, err, c.refusal)
		}
	}
}
