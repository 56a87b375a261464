//go:build !darwin && !windows

package limits

import "os"

func systemAvailable() float64 { return available(os.DirFS("/")) }
