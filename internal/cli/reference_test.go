package cli

import (
	"os/exec"
	"testing"

	"batchplan/internal/testtools"
)

// TestReferenceCases has a checker in another language write books with known
// optima as workbooks, run the program on them, and recount each plan.
func TestReferenceCases(t *testing.T) {
	python, check := testtools.Program(t, "python3"), testtools.Shared(t, "reference", "check.py")
	program := testtools.Program(t, "batchplan")
	for _, part := range []struct{ cases, only string }{
		{"traps", ""},
		{"paper", "-1$"},
		{"medium", "-50-10-1$|^[BW]-100-25-1$"},
	} {
		for _, rule := range []string{"separate", "shared"} {
			t.Run(part.cases+"/"+rule, func(t *testing.T) {
				t.Parallel()
				cases := testtools.Shared(t, "reference", "cases", part.cases+".jsonl")
				command := exec.CommandContext(t.Context(), python, check, program, cases, "--proved", "--rule", rule, "--only="+part.only)
				if output, err := command.CombinedOutput(); err != nil {
					t.Errorf("%v\n%s", err, output)
				}
			})
		}
	}
}
