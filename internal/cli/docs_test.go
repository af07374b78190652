package cli

import (
	"cmp"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"batchplan/internal/testtools"
)

// manual returns the text of the README and of each page under docs, by file name.
func manual(t *testing.T) map[string]string {
	pages := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md"} {
		paths, err := filepath.Glob(filepath.Join(testtools.Root(t), pattern))
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			pages[filepath.Base(path)] = strings.ReplaceAll(string(text), "\r\n", "\n")
		}
	}
	return pages
}

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")
	inlineCode  = regexp.MustCompile("`([^`\n]+)`")
	invocation  = regexp.MustCompile(`^(?:\$ )?(?:(?:\./)?batchplan|go run \.) ([^|>#]+)`)
	shellWord   = regexp.MustCompile(`(?:[^\s"]|"[^"]*")+`)
)

// arguments returns what a line passes to batchplan, or nil if it does not run it.
func arguments(line string) []string {
	match := invocation.FindStringSubmatch(strings.TrimSpace(line))
	if match == nil {
		return nil
	}
	words := shellWord.FindAllString(match[1], -1)
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, `"`, "")
	}
	return words
}

// codeIn returns each line of a page's code blocks, and each of its pieces of inline code.
func codeIn(page string) (lines []string) {
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		if block[1] != "text" { // plain output may begin with the program's name
			lines = append(lines, strings.Split(block[2], "\n")...)
		}
	}
	for _, piece := range inlineCode.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		lines = append(lines, piece[1])
	}
	return lines
}

func TestTheReferenceHasEveryCommandAndFlag(t *testing.T) {
	reference := manual(t)["commands.md"]
	for _, command := range commands() {
		if !strings.Contains(reference, "`batchplan "+command.Name) {
			t.Errorf("docs/commands.md lacks the command %s", command.Name)
		}
		for _, flag := range command.Flags {
			if !regexp.MustCompile("`--" + flag.Names()[0] + "[` ]").MatchString(reference) {
				t.Errorf("docs/commands.md lacks --%s of %s", flag.Names()[0], command.Name)
			}
		}
	}
}

func TestTheManualNamesOnlyCommandsAndFlagsThatExist(t *testing.T) {
	known := []string{"--version"}
	for _, command := range commands() {
		known = append(known, flagNames(command)...)
	}
	for name, page := range manual(t) {
		for _, code := range codeIn(page) {
			if args := arguments(code); len(args) > 0 {
				if _, err := parseLine(newApp(io.Discard, io.Discard), args); err != nil && !strings.HasSuffix(err.Error(), "needs a value") {
					t.Errorf("%s: %s: %v", name, code, err)
				}
			}
			// The benchmark is a program with flags of its own.
			if flag := regexp.MustCompile(`^--[a-z-]+`).FindString(code); flag != "" && name != "benchmark.md" && !slices.Contains(known, flag) {
				t.Errorf("%s: there is no flag %s", name, flag)
			}
		}
	}
}

// folderWithSamples stands in for a checkout, without writing into the real one.
func folderWithSamples(t *testing.T) string {
	folder := t.TempDir()
	samples := os.DirFS(filepath.Join(testtools.Root(t), "samples"))
	if err := os.CopyFS(filepath.Join(folder, "samples"), samples); err != nil {
		t.Fatal(err)
	}
	results, _ := filepath.Glob(filepath.Join(folder, "samples", "*.plan.xlsx"))
	for _, result := range results {
		if err := os.Remove(result); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func runIn(folder string, args []string) (string, error) {
	program := exec.Command("batchplan", args...)
	program.Dir = folder
	output, err := program.CombinedOutput()
	return filepath.ToSlash(string(output)), err
}

// TestTheManualShowsRealOutput runs each "$ batchplan" line of the console
// blocks. The lines below it must be in its output, in that order; "..." stands for any text.
func TestTheManualShowsRealOutput(t *testing.T) {
	for name, page := range manual(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := folderWithSamples(t)
			for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
				if block[1] != "console" {
					continue
				}
				for _, example := range strings.Split("\n"+block[2], "\n$ ")[1:] {
					command, shown, _ := strings.Cut(example, "\n")
					args := arguments(command)
					if args == nil {
						continue
					}
					output, err := runIn(folder, args)
					if err != nil && !strings.Contains(shown, "error: ") || !shownIn(output, shown) {
						t.Errorf("%s ends with %v and prints\n%s\nbut the page shows\n%s", command, err, output, shown)
					}
				}
			}
		})
	}
}

func shownIn(output, shown string) bool {
	var lines []string
	for line := range strings.SplitSeq(strings.TrimRight(shown, "\n"), "\n") {
		if trimmed := strings.TrimSpace(line); trimmed != "" && trimmed != "..." {
			lines = append(lines, "^"+strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*")+"$")
		}
	}
	return regexp.MustCompile("(?m)" + strings.Join(lines, `(?s:.*)`)).MatchString(output)
}

func TestTheExamplesInTheHelpRun(t *testing.T) {
	folder := t.TempDir()
	if err := os.Mkdir(filepath.Join(folder, "books"), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "export.csv"), []byte("Order,Hours,Due\nA,4,2026-03-02\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	examples := []string{"batchplan template books/week.xlsx", "batchplan export.csv --out last-week.plan.xlsx"}
	examples = append(examples, strings.Split(regexp.MustCompile(`(?s)Examples:\n(.*?)\n\n`).FindStringSubmatch(appHelp)[1], "\n")...)
	for _, command := range commands() {
		for line := range strings.SplitSeq(command.Description, "\n") {
			switch args := arguments(line); {
			case command.Name == "solve" || command.Name == "check":
				examples = append(examples, line)
			case args != nil: // these take minutes, or need a shell
				if _, err := parseLine(newApp(io.Discard, io.Discard), args); err != nil {
					t.Errorf("%s: %v", line, err)
				}
			}
		}
	}
	for _, example := range examples {
		if output, err := runIn(folder, arguments(example)); err != nil {
			t.Errorf("%s: %v\n%s", example, err, output)
		}
	}
}

func TestTheReferenceShowsRealJSON(t *testing.T) {
	output, err := runIn(folderWithSamples(t), []string{"solve", "samples/paper-example.xlsx", "--json", "--quiet"})
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	// The page spaces it out, and cuts the reasons short.
	leftOut := regexp.MustCompile(`\s|"seconds": ?[\d.e-]+|"reason": ?"[^"]*"`)
	shown := regexp.MustCompile("(?s)```json\n(.*?)```").FindStringSubmatch(manual(t)["json.md"])[1]
	if leftOut.ReplaceAllString(strings.ReplaceAll(output, "//", "/"), "") != leftOut.ReplaceAllString(shown, "") {
		t.Errorf("the program prints\n%s\nbut docs/json.md shows\n%s", output, shown)
	}
}

func TestTheReferenceHasEveryJSONKey(t *testing.T) {
	reference, folder := manual(t)["json.md"], folderWithSamples(t)
	for _, command := range []string{"solve", "check"} {
		output, err := runIn(folder, []string{command, "samples/weekly-orders.xlsx", "--json", "--quiet"})
		if err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		for _, key := range regexp.MustCompile(`[{,]"(\w+)":`).FindAllStringSubmatch(output, -1) {
			if !strings.Contains(reference, "`"+key[1]+"`") {
				t.Fatalf("docs/json.md lacks the key %s of %s", key[1], command)
			}
		}
	}
}

func TestEveryLinkInTheManualLeadsSomewhere(t *testing.T) {
	pages := manual(t)
	link, heading, dropped := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)`), regexp.MustCompile(`[^\pL\pN -]`)
	for name, page := range pages {
		folder := testtools.Root(t)
		if name != "README.md" {
			folder = filepath.Join(folder, "docs")
		}
		for _, match := range link.FindAllStringSubmatch(page, -1) {
			file, anchor := cmp.Or(match[1], name), match[2]
			if _, err := os.Stat(filepath.Join(folder, file)); err != nil {
				t.Errorf("%s: %v", name, err)
			}
			if anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(pages[filepath.Base(file)], -1), func(h []string) bool {
				return strings.ReplaceAll(dropped.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor
			}) {
				t.Errorf("%s: %s has no heading %s", name, file, anchor)
			}
		}
	}
}

func TestTheArchitectureNamesEveryPackage(t *testing.T) {
	page, root := manual(t)["architecture.md"], testtools.Root(t)
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if folder := filepath.Dir(path); filepath.Ext(path) == ".go" && folder != root && !strings.Contains(page, "`"+filepath.Base(folder)+"`") {
			t.Errorf("docs/architecture.md lacks the package in %s", folder)
			return filepath.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
