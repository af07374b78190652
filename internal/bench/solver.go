package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"batchplan/planner"
)

// The solvers' names for the -solvers flag, in the order of the table's columns.
const ourName, highsName, cbcName = "batchplan", "highs", "cbc"

var solverNames = []string{ourName, highsName, cbcName}

// solver is a program that can run a job. Its solve returns an error only if
// the benchmark cannot go on; a program that fails is an outcome.
type solver struct {
	label, description string
	solve              func(context.Context, *job) (outcome, error)
}

// job is one book, as all solvers get it.
type job struct {
	name     string
	book     *planner.OrderBook
	model    model
	settings settings
	folder   string                 // for temporary files
	file     func() (string, error) // writes the model once, and returns its path
}

func newJob(name string, book *planner.OrderBook, m model, s settings, folder string) *job {
	return &job{name, book, m, s, folder, sync.OnceValues(func() (string, error) {
		file, err := os.Create(filepath.Join(folder, "book.lp"))
		if err != nil {
			return "", err
		}
		return file.Name(), errors.Join(m.write(file), file.Close())
	})}
}

// outcome is what a solver made of a book.
type outcome struct {
	Cost, Bound float64 // infinite if there is no plan or no bound
	Proved      bool
	Seconds     float64

	memory    int64  // peak, in bytes; 0 if unknown
	boundOnly bool   // the model has no plans
	trouble   string // why there is no answer, such as "killed"
	detail    string // the program's last words, if it failed
}

func noAnswer(trouble string) outcome {
	return outcome{Cost: math.Inf(1), Bound: math.Inf(-1), trouble: trouble}
}

// findSolvers returns the chosen solvers that are installed, and a note for each other one.
func findSolvers(ctx context.Context, s settings, folder string) (solvers []solver, skipped []string) {
	finders := map[string]func() (solver, error){
		ourName:   func() (solver, error) { return findOurs(s.options) },
		highsName: func() (solver, error) { return findHiGHS(ctx, folder) },
		cbcName:   func() (solver, error) { return findCBC(ctx) },
	}
	for _, name := range solverNames {
		if !slices.Contains(s.solvers, name) {
			continue
		}
		if found, err := finders[name](); err != nil {
			skipped = append(skipped, fmt.Sprintf("%s is skipped: %v", name, err))
		} else {
			solvers = append(solvers, found)
		}
	}
	return solvers, skipped
}

// process is a finished run of a program.
type process struct {
	log    string
	memory int64
	wall   time.Duration
	err    error
}

func runProcess(command *exec.Cmd) process {
	var log bytes.Buffer
	command.Stdout, command.Stderr = &log, &log
	command.WaitDelay = time.Second // a killed wrapper script may leave a child that holds the pipe
	forgetOwnPeak()
	began := time.Now()
	err := command.Run()
	return process{log: log.String(), memory: peakMemory(command.ProcessState), wall: time.Since(began), err: err}
}

// without returns the outcome of a run that gave no answer.
func (p process) without(trouble string) outcome {
	result := noAnswer(trouble)
	result.Seconds, result.memory = p.wall.Seconds(), p.memory
	const lastWords = 300
	result.detail = strings.Join(strings.Fields(p.log[max(0, len(p.log)-lastWords):]), " ")
	if p.err != nil {
		result.detail = fmt.Sprintf("%v; %s", p.err, result.detail)
	}
	return result
}

// childVariable, when set, turns this program into batchplan's process: it reads
// a request from standard input and prints an outcome.
const childVariable = "BATCHPLAN_BENCH_CHILD"

type request struct {
	Book      *planner.OrderBook
	Rule      planner.LateRule
	Workers   int
	TimeLimit time.Duration
}

func findOurs(options planner.Options) (solver, error) {
	self, err := os.Executable()
	if err != nil {
		return solver{}, err
	}
	workers := cmp.Or(options.Workers, runtime.GOMAXPROCS(0))
	solve := func(ctx context.Context, j *job) (outcome, error) {
		var input bytes.Buffer
		options := j.settings.options
		if err := gob.NewEncoder(&input).Encode(request{j.book, options.LateOrders, options.Workers, options.TimeLimit}); err != nil {
			return outcome{}, err
		}
		command := exec.CommandContext(ctx, self)
		command.Env, command.Stdin = append(os.Environ(), childVariable+"=1"), &input
		p := runProcess(command)
		result := outcome{memory: p.memory}
		if answered := p.err == nil && json.Unmarshal([]byte(p.log), &result) == nil; !answered {
			result = p.without("failed")
		}
		return result, nil
	}
	return solver{ourName, fmt.Sprintf("built with %s; workers: %d; limit: %s", runtime.Version(), workers, limitOf(options)), solve}, nil
}

func limitOf(options planner.Options) string {
	if options.TimeLimit > 0 {
		return options.TimeLimit.String()
	}
	return "its counted work"
}

func childMain() int {
	if err := answer(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}

func answer(in io.Reader, out io.Writer) error {
	var r request
	if err := gob.NewDecoder(in).Decode(&r); err != nil {
		return err
	}
	s, err := planner.Solve(context.Background(), r.Book,
		planner.Options{LateOrders: r.Rule, Workers: r.Workers, TimeLimit: r.TimeLimit, SkipAdvice: true})
	if err != nil {
		return err
	}
	return json.NewEncoder(out).Encode(outcome{
		Cost: s.TotalCost.Float(), Bound: s.LowerBound.Float(), Proved: s.Status == planner.Optimal, Seconds: s.SearchTime.Seconds(),
	})
}
