// Package marker tells batchplan's result sheets from the planner's own.
//
// Excel renames parts when it saves, and a planner may own a sheet with the
// name of ours, so each result sheet is marked by a hidden defined name that
// points at it:
//
//	_batchplan_<version>_<role>_<plan>_<title>_<digest>_<content>
//
// Plan and title are hashes of the names of the order sheet and of the result
// sheet. A sheet that no longer matches its title has been renamed, and a name
// that is local to a sheet has been copied with it. Either way the planner
// wants to keep that sheet: it is neither replaced nor read as orders.
package marker

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"batchplan/xlsx/internal/archive"
)

// Version is the format of the result sheets and of their marks.
const Version = 2

const prefix = "_batchplan_"

// Role says what a marked sheet is for.
type Role string

// The roles of result sheets.
const (
	Summary  Role = "summary"
	Schedule Role = "schedule"
	Batches  Role = "batches"
	Costs    Role = "costs"
	Timeline Role = "timeline"
	Changes  Role = "changes"
	Notes    Role = "notes" // the planner's notes on orders that are in no plan
	Kept     Role = "kept"  // renamed or typed on by the planner, and so no longer ours to replace
)

// The roles that mark a whole file. Their digest is that of the cells outside
// the result sheets, as batchplan wrote them.
const (
	Copy   Role = "copy"   // a planner's workbook with the results added
	Tables Role = "tables" // a workbook of plain tables
)

// Calculate marks a workbook whose wish to be calculated on opening is
// batchplan's, and so casts no doubt on the results that its formulas have stored.
const Calculate Role = "calculate"

// Mark is what one defined name records.
type Mark struct {
	Role   Role
	Plan   string // Key of the order sheet; empty if the sheet belongs to no one plan
	Digest string // in hexadecimal, of the cells that the sheet was made from; may be empty

	Content string // in hexadecimal, of the result sheet itself as it was written; format 1 has none
	Format1 bool   // the first release wrote the sheet or the file, and made the Digest in its way
}

// Key stands for a sheet name, in any letter case, inside a defined name.
func Key(sheet string) string {
	sum := sha256.Sum256([]byte(strings.ToLower(sheet)))
	return hex.EncodeToString(sum[:5])
}

// On returns the defined name that puts m on a sheet.
func (m Mark) On(sheet string) archive.DefinedName {
	version := Version
	if m.Format1 {
		version = 1
	}
	fields := []string{strconv.Itoa(version), string(m.Role), m.Plan, Key(sheet), m.Digest, m.Content}
	return archive.DefinedName{
		Name:    prefix + strings.TrimRight(strings.Join(fields, "_"), "_"),
		Sheet:   -1,
		Hidden:  true,
		Formula: "'" + strings.ReplaceAll(sheet, "'", "''") + "'!$A$1",
	}
}

// IsMark reports whether a defined name is one of the marks of the workbook as
// a whole, which every run writes anew.
func IsMark(name archive.DefinedName) bool {
	_, _, _, ok := parse(name.Name)
	return ok && name.Sheet < 0
}

// Marks is what the marks of a workbook say.
type Marks struct {
	Own   map[string]Mark // the result sheets that a run replaces, by name
	Kept  map[string]Mark // the result sheets that are the planner's now, by name
	File  Mark            // Copy, Tables, or zero for a file that batchplan did not create
	Newer bool            // some mark has a format above Version

	Calculate bool // the workbook has the mark of that name

	places map[place]string // the names of the Own sheets
}

// place is what a result sheet stands for.
type place struct {
	role Role
	plan string
}

// IsResult reports whether batchplan drew a sheet, so that it holds no orders.
func (m Marks) IsResult(sheet string) bool {
	_, own := m.Own[sheet]
	_, kept := m.Kept[sheet]
	return own || kept
}

// Find returns the Own sheet with a role for the plan with a Key.
func (m Marks) Find(role Role, plan string) (sheet string, ok bool) {
	sheet, ok = m.places[place{role, plan}]
	return sheet, ok
}

// HasPlan reports whether an order sheet has result sheets that show a plan.
func (m Marks) HasPlan(orderSheet string) bool {
	key := Key(orderSheet)
	return slices.ContainsFunc([]Role{Schedule, Batches, Costs, Timeline}, func(role Role) bool {
		sheet, ok := m.Find(role, key)
		return ok && m.Own[sheet].Digest != ""
	})
}

// Read returns the marks of a workbook.
func Read(a *archive.Archive) Marks {
	marks := Marks{Own: map[string]Mark{}, Kept: map[string]Mark{}, places: map[place]string{}}
	sheets := map[string]string{} // by their names in lower case
	for _, sheet := range slices.Backward(a.Sheets) {
		sheets[strings.ToLower(sheet.Name)] = sheet.Name
	}
	for _, name := range a.Names {
		mark, version, title, ok := parse(name.Name)
		if !ok {
			continue
		}
		marks.Newer = marks.Newer || version > Version
		sheet, exists := sheets[strings.ToLower(target(name.Formula))]
		switch {
		case mark.Role == Calculate:
			marks.Calculate = true
		case mark.Role == Copy || mark.Role == Tables:
			if name.Sheet < 0 {
				marks.File = mark
			}
		case !exists: // the sheet was deleted
		case name.Sheet >= 0:
			marks.Kept[sheet] = Mark{Role: Kept}
		case mark.Role == Kept || title != Key(sheet):
			marks.Kept[sheet] = mark
		default:
			marks.Own[sheet] = mark
			if other, taken := marks.Find(mark.Role, mark.Plan); !taken || sheet < other {
				marks.places[place{mark.Role, mark.Plan}] = sheet
			}
		}
	}
	return marks
}

func parse(name string) (mark Mark, version int, title string, ok bool) {
	rest, ok := strings.CutPrefix(strings.ToLower(name), prefix)
	if !ok {
		return Mark{}, 0, "", false
	}
	fields := strings.Split(rest+"_____", "_") // fields left off are empty
	version, err := strconv.Atoi(fields[0])
	return Mark{Role: Role(fields[1]), Plan: fields[2], Digest: fields[4], Content: fields[5], Format1: version == 1}, version, fields[3], err == nil
}

// target returns the sheet that a reference points at. The cell does not
// count, since it turns into #REF! when the planner deletes its row.
func target(reference string) string {
	cell := strings.TrimSuffix(strings.TrimSpace(reference), "!")
	name := strings.TrimPrefix(cell[:max(strings.LastIndex(cell, "!"), 0)], "=")
	if len(name) >= 2 && name[0] == '\'' {
		name = strings.ReplaceAll(name[1:len(name)-1], "''", "'")
	}
	return name
}
