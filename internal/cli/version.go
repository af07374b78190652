package cli

import "runtime/debug"

// version is set by the release builder, through the linker.
var version string

// currentVersion falls back on the tag or commit that the go command recorded.
func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "development"
}
