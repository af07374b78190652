package show

import (
	"math"

	"batchplan/xlsx/internal/write/page"
)

// RoundAxis returns a scale of at most that many round steps, which ends soon after end.
func RoundAxis(end, steps float64) page.Axis {
	if end <= 0 {
		return page.Axis{Format: Fixed(0), Step: 1, Max: 1}
	}
	exponent := int(math.Floor(math.Log10(end / steps)))
	var step float64
	for _, factor := range []float64{1, 2, 5, 10} {
		if step = factor * math.Pow10(exponent); end/step <= steps {
			break
		}
	}
	return page.Axis{Format: Fixed(max(0, -int(math.Floor(math.Log10(step)+1e-9)))), Step: step, Max: math.Ceil(end/step) * step}
}
