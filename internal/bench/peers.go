package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// peer is a mixed-integer solver. Each runs on one thread, until it has closed
// the gap entirely or reached the time limit.
type peer struct {
	command func(ctx context.Context, model, seconds string) *exec.Cmd
	log     logFormat
}

// leftOut is the trouble of a peer on a book that -peer-books does not match.
const leftOut = "not run"

// logFormat finds a peer's answer in its log. Of each number the last match counts.
type logFormat struct {
	ended, proved, cost, bound, seconds *regexp.Regexp
}

var highsLog = logFormat{
	ended:   regexp.MustCompile(`(?m)^\s+Status\s+(Optimal|Time limit reached)|Presolve: Time limit reached`),
	proved:  regexp.MustCompile(`(?m)^\s+Status\s+Optimal`),
	cost:    regexp.MustCompile(`(?m)^\s+Primal bound\s+(\S+)`),
	bound:   regexp.MustCompile(`(?m)^\s+Dual bound\s+(\S+)`),
	seconds: regexp.MustCompile(`(?m)^\s+Timing\s+(\S+)`),
}

var cbcLog = logFormat{
	ended:   regexp.MustCompile(`(?m)^Result - (Optimal solution found|Stopped on time)`),
	proved:  regexp.MustCompile(`(?m)^Result - Optimal solution found`),
	cost:    regexp.MustCompile(`(?m)^Objective value:\s+(\S+)`),
	bound:   regexp.MustCompile(`(?m)^Lower bound:\s+(\S+)`),
	seconds: regexp.MustCompile(`(?m)^Time \(Wallclock seconds\):\s+(\S+)`),
}

// read returns the outcome of a run that was not killed.
func (f logFormat) read(p process) outcome {
	// The exit code tells nothing: native HiGHS gives 1 on reaching its time limit.
	if !f.ended.MatchString(p.log) {
		return p.without("failed")
	}
	number := func(pattern *regexp.Regexp, otherwise float64) float64 {
		if matches := pattern.FindAllStringSubmatch(p.log, -1); matches != nil {
			if value, err := strconv.ParseFloat(matches[len(matches)-1][1], 64); err == nil {
				return value
			}
		}
		return otherwise
	}
	result := noAnswer("")
	result.Cost, result.Bound, result.memory = number(f.cost, result.Cost), number(f.bound, result.Bound), p.memory
	if result.Proved = f.proved.MatchString(p.log); result.Proved {
		result.Bound = result.Cost
	}
	if result.Seconds = number(f.seconds, p.wall.Seconds()); result.Seconds == 0 {
		result.Seconds = 0.0025 // the middle of what a log rounds to 0.00
	}
	return result
}

func (p peer) solve(ctx context.Context, j *job) (outcome, error) {
	if !j.settings.peerBooks.MatchString(j.name) {
		return noAnswer(leftOut), nil
	}
	if binaries := j.model.binaries(); binaries > j.settings.peerVariables {
		return noAnswer(fmt.Sprintf("not run: %d variables", binaries)), nil
	}
	file, err := j.file()
	if err != nil {
		return outcome{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, j.settings.killAfter)
	defer cancel()
	command := p.command(ctx, file, strconv.FormatFloat(j.settings.peerLimit.Seconds(), 'f', -1, 64))
	command.Dir = j.folder // HiGHS leaves a log file where it runs
	finished := runProcess(command)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		result := finished.without("killed")
		result.detail = ""
		return result, nil
	}
	result := p.log.read(finished)
	if !j.model.exact() {
		result.Cost, result.Proved, result.boundOnly = math.Inf(1), false, true
	}
	return result, nil
}

// versionOf returns the first version number that a program prints.
func versionOf(ctx context.Context, program string, args ...string) string {
	output, _ := exec.CommandContext(ctx, program, args...).Output() // a program that cannot run shows in its first row
	if version := regexp.MustCompile(`\d+\.\d+\.\d+`).Find(output); version != nil {
		return string(version)
	}
	return "unknown"
}

func findCBC(ctx context.Context) (solver, error) {
	program, err := exec.LookPath("cbc")
	if err != nil {
		return solver{}, errors.New("`cbc` is not on PATH; on Debian, run `apt-get install coinor-cbc`")
	}
	p := peer{log: cbcLog, command: func(ctx context.Context, model, seconds string) *exec.Cmd {
		return exec.CommandContext(ctx, program, model, "timeMode", "elapsed", "seconds", seconds, "ratioGap", "0", "solve")
	}}
	return solver{"CBC", "version " + versionOf(ctx, program, "-quit"), p.solve}, nil
}

func findHiGHS(ctx context.Context, folder string) (solver, error) {
	program, err := exec.LookPath("highs")
	if err != nil {
		return solver{}, errors.New("`highs` is not on PATH; conda-forge has it as the package `highs`")
	}
	options := filepath.Join(folder, "highs.options")
	if err := os.WriteFile(options, []byte("mip_rel_gap = 0\nthreads = 1\n"), 0o600); err != nil {
		return solver{}, err
	}
	p := peer{log: highsLog, command: func(ctx context.Context, model, seconds string) *exec.Cmd {
		return exec.CommandContext(ctx, program, "--options_file", options, "--time_limit", seconds, "--model_file", model)
	}}
	return solver{"HiGHS", "version " + versionOf(ctx, program, "--version"), p.solve}, nil
}
