package anneal

var Tune = map[string]float64{}

func K(name string, def float64) float64 {
	if v, ok := Tune[name]; ok {
		return v
	}
	return def
}
