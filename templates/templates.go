// Package templates holds the blank workbook that a planner starts from.
// "go generate ./samples" makes it, together with the samples.
package templates

import _ "embed"

// Blank is a workbook with a how-to, a few example orders, their customers and
// all the settings. It solves as it comes.
//
//go:embed blank.xlsx
var Blank []byte
