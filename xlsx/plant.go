package xlsx

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"batchplan/xlsx/internal/read/survey"
	"batchplan/xlsx/internal/write/form"
)

// PlantName is the name of the plant workbook that holds for the exports in its folder.
const PlantName = "batchplan-plant.xlsx"

// ErrWantsPlant matches an error of Read that a plant workbook can mend. See WritePlant.
var ErrWantsPlant = errors.New("a plant workbook is wanted")

type wantsPlantError struct{ error }

func (wantsPlantError) Is(target error) bool { return target == ErrWantsPlant }

// WritePlant writes a plant workbook at path, filled in as far as the export and the
// options allow, and returns what else must be filled in. It never replaces a file.
func WritePlant(path, export string, opt ReadOptions) (steps []string, err error) {
	opt.Plant = ""
	in, err := openInput(export, opt)
	if err != nil {
		return nil, err
	}
	defer in.close()
	seen, err := survey.Describe(in.Input)
	if err != nil {
		return nil, err
	}
	plant := form.Plant{
		Export: filepath.Base(export), Headers: seen.Headers, Columns: seen.Columns, Unsure: seen.Unsure, Names: seen.Names, Errors: lines(seen.Wants),
		HasSpeeds: seen.HasSpeeds,
		Given: map[string]string{ // but not the start, which would be stale next week
			"Time unit": opt.TimeUnit, "Text encoding": opt.Encoding, "Repeated orders": opt.RepeatedOrders,
			"Default late penalty": opt.LatePenalty, "Default setup time": opt.SetupTime, "Default delivery cost": opt.DeliveryCost,
		},
	}
	data, err := form.Render(plant.Draw)
	if err != nil {
		return nil, err
	}
	perm := fs.FileMode(0o666)
	if info, err := os.Stat(export); err == nil {
		perm = info.Mode().Perm()&0o666 | 0o600 // the customers of a private export are private too
	}
	return plant.Steps(), writeNew(path, data, perm)
}

func writeNew(path string, data []byte, perm fs.FileMode) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	switch {
	case errors.Is(err, fs.ErrExist):
		return fmt.Errorf("%s exists already and was left as it is; add to it, or move it away to get a new one", path)
	case err != nil:
		return fmt.Errorf("%s cannot be written: %w", path, withoutPath(err))
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err != nil {
		return fmt.Errorf("%s was not written: %w", path, errors.Join(err, os.Remove(path)))
	}
	return nil
}
