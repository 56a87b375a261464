// Package resources gives a call its threads and its memory.
package resources

import (
	"context"
	"runtime"
	"strconv"
	"strings"

	"gowci/core/internal/environment"
	"gowci/core/internal/work"
)

// ResultCopies allows for the copies of a result that the C ABI and its caller make.
const ResultCopies = 3

// Run calls body with a team, if the memory that it needs is there.
func Run(ctx context.Context, threads int, need float64, body func(*work.Team)) error {
	return work.Run(ctx, Threads(threads), func(team *work.Team) {
		team.Reserve(need)
		body(team)
	})
}

// Threads lets a request overrule the environment, but not the number of cores.
func Threads(requested int) int {
	cores := runtime.GOMAXPROCS(0)
	if requested != 0 {
		return min(requested, cores)
	}
	for _, name := range []string{environment.SlurmCPUs, environment.OpenMPThreads, environment.OpenMPLimit} {
		outermost, _, _ := strings.Cut(environment.Get(name), ",") // OpenMP lists a count for each level
		if limit, err := strconv.Atoi(strings.TrimSpace(outermost)); err == nil && limit > 0 {
			cores = min(cores, limit)
		}
	}
	if limit := environment.Get(environment.RCheckLimit); limit != "" && !strings.EqualFold(limit, "false") {
		cores = min(cores, 2)
	}
	return cores
}
