package run

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"batchplan/xlsx"
)

// inFolderWith moves the test to a new folder that holds the files, empty.
func inFolderWith(t *testing.T, files ...string) {
	t.Chdir(t.TempDir())
	for _, file := range files {
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// inputsOf marks a job that has failed with "!".
func inputsOf(jobs []Job) string {
	var inputs []string
	for _, job := range jobs {
		if job.Err != nil {
			job.Input += "!"
		}
		inputs = append(inputs, filepath.ToSlash(job.Input))
	}
	return strings.Join(inputs, " ")
}

func TestFind(t *testing.T) {
	inFolderWith(t, "w/b.xlsx", "w/a.xlsm", "w/C.XLSX", "w/b.plan.xlsx", "w/lone.plan.xlsx", "w/~$b.xlsx", "w/._b.xlsx",
		"w/notes.txt", "w/old/d.xlsx", "[1]/e.xlsx", "done/f.plan.xlsx")
	if err := xlsx.WriteTables("w/sum.xlsx", []xlsx.Table{{Name: SummarySheet}}, xlsx.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ paths, want string }{
		{"w", "w/C.XLSX w/a.xlsm w/b.xlsx"},
		{"w/b.xlsx w ./w/../w/b.xlsx", "w/b.xlsx w/C.XLSX w/a.xlsm"},
		{"w/*.xlsx", "w/C.XLSX w/b.xlsx"},
		{"w/?.xls?", "w/C.XLSX w/a.xlsm w/b.xlsx"},
		{"w/ol*", "w/old/d.xlsx"},
		{"*/old/*.xlsx", "w/old/d.xlsx"},
		{"[1]/*.xlsx", "[1]/e.xlsx"},
		{"w/*.plan.xlsx", "w/b.plan.xlsx w/lone.plan.xlsx"},
		{"w/b.plan.xlsx", "w/b.plan.xlsx"},
		{"w/b.plan.xlsx w/b.xlsx w/lone.plan.xlsx w/sum.xlsx w/~$b.xlsx", "w/b.xlsx w/lone.plan.xlsx"}, // as a shell expands w/*.xlsx
		{"w/notes.txt", "w/notes.txt"}, // reading it will say what it is
		{"w/~$b.xlsx", "w/~$b.xlsx!"},
		{"gone.xlsx w/b.xlsx gone*.xlsx done", "gone.xlsx! w/b.xlsx gone*.xlsx! done!"},
	} {
		jobs, _ := Find(strings.Fields(c.paths), "")
		if got := inputsOf(jobs); got != c.want {
			t.Errorf("%s gives %s, want %s", c.paths, got, c.want)
		}
	}
}

func TestFindWarnsOfOrderBooksInOtherFormats(t *testing.T) {
	inFolderWith(t, "a.xlsx", "b.xls", "c.pdf")
	_, warnings := Find([]string{"."}, "")
	if want := []string{"b.xls: passed over; if it holds orders, save it as .xlsx"}; !slices.Equal(warnings, want) {
		t.Errorf("got %q, want %q", warnings, want)
	}
}

func TestFindKnowsAFileBehindALink(t *testing.T) {
	inFolderWith(t, "w/a.xlsx")
	if err := os.Symlink("w", "link"); err != nil {
		t.Skipf("needs links: %v", err)
	}
	if jobs, _ := Find([]string{"w", "link"}, ""); inputsOf(jobs) != "w/a.xlsx" {
		t.Errorf("got %s", inputsOf(jobs))
	}
}

func TestAssign(t *testing.T) {
	out := Destination{Folder: "out"}
	for _, c := range []struct {
		to           Destination
		inputs, want string
	}{
		{Destination{}, "a.xlsx,a.xlsm,n/b.PLAN.xlsx,v1.2.xlsx", "a.plan.xlsx,a.plan.xlsm,n/b.PLAN.xlsx,v1.2.plan.xlsx"},
		{Destination{InPlace: true}, "n/a.xlsx", "n/a.xlsx"},
		{Destination{File: "x.xlsx"}, "n/a.xlsx", "x.xlsx"},
		{out, "n/a.xlsx,n/b.plan.xlsx", "out/a.plan.xlsx,out/b.plan.xlsx"},
		{out, "n/a.xlsx,s/a.xlsx,s/b.xlsx", "out/a (n).plan.xlsx,out/a (s).plan.xlsx,out/b.plan.xlsx"},
		{out, "n/a.xlsx,s/A.xlsx", "out/a (n).plan.xlsx,out/A (s).plan.xlsx"},
		{out, "n/\u00e9.xlsx,s/e\u0301.xlsx", "out/\u00e9 (n).plan.xlsx,out/e\u0301 (s).plan.xlsx"},
		{out, "x/n/a.xlsx,y/n/a.xlsx", "out/a (n).plan.xlsx,out/a (n 2).plan.xlsx"},
		{out, "n/a.xlsx,s/a.xlsx,a (n).xlsx", "out/a (n 2).plan.xlsx,out/a (s).plan.xlsx,out/a (n).plan.xlsx"},
		{out, "n/a,s/a", "out/a (n).plan,out/a (s).plan"},
		{out, "n/a.xlsx,out/a.plan.xlsx", "out/a (n).plan.xlsx,out/a.plan.xlsx"},
	} {
		inputs := strings.Split(c.inputs, ",")
		inFolderWith(t, inputs...)
		jobs, _ := Find(inputs, "")
		c.to.Assign(jobs)
		var outputs []string
		for _, job := range jobs {
			outputs = append(outputs, filepath.ToSlash(job.Output))
		}
		if got := strings.Join(outputs, ","); got != c.want {
			t.Errorf("%+v of %s gives %s, want %s", c.to, c.inputs, got, c.want)
		}
	}
}
