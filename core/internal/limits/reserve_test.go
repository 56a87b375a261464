package limits

import "testing"

func TestACallThatAsksForMoreIsJudgedByItsWholeNeed(t *testing.T) {
	var call, other Reservation
	add := func(r *Reservation, free string, need float64) error {
		t.Setenv("GOWCI_AVAILABLE_MEMORY", free)
		release, err := r.Add(need)
		t.Cleanup(release)
		return err
	}
	if err := add(&call, "1000M", 600e6); err != nil {
		t.Fatal(err)
	}
	// It has used 500 MB of its 600, which must not count against it twice.
	if err := add(&call, "500M", 300e6); err != nil {
		t.Error(err)
	}
	if add(&call, "500M", 200e6) == nil {
		t.Error("1,100 MB were granted of 1,000")
	}
	if add(&other, "1000M", 200e6) == nil {
		t.Error("another call was granted what the first has set aside")
	}
}
