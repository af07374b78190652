package run

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"batchplan/xlsx"
)

// NoPlant stands in the place of a plant workbook's path where none is to be used.
const NoPlant = "none"

// PlantBeside returns the path that the plant workbook of an export has, if there is one.
func PlantBeside(export string) string { return filepath.Join(filepath.Dir(export), xlsx.PlantName) }

// plantFor returns the plant workbook that holds for a file, or "".
func (f *finder) plantFor(path string) string {
	switch f.plant {
	case NoPlant:
		return ""
	case "":
		if _, err := os.Lstat(PlantBeside(path)); err != nil {
			return ""
		}
		return PlantBeside(path)
	}
	return f.plant
}

func (f *finder) isPlant(path string) bool {
	return strings.EqualFold(filepath.Base(path), xlsx.PlantName) || f.plant != "" && f.plant != NoPlant && SamePath(path, f.plant)
}

// offerPlant writes a plant workbook for an export that cannot be planned without one, and says what to fill in.
func (p planning) offerPlant(job Job, outcome *Outcome) {
	path := PlantBeside(job.Input)
	defer p.Watch.Handling("writing", path)()
	var steps []string
	err := p.Saving(func(context.Context) (err error) {
		steps, err = xlsx.WritePlant(path, job.Input, p.Read)
		return err
	})
	if err != nil {
		outcome.Warnings = append(outcome.Warnings, "no plant workbook was written for it: "+err.Error())
		return
	}
	outcome.Plant = &NewPlant{path, steps}
}

// NewPlant is a plant workbook that has just been written.
type NewPlant struct {
	Path  string
	Steps []string // what must be filled in
}
