# Completion for batchplan. In ~/.zshrc, after compinit: eval "$(batchplan completion zsh)"
_batchplan() {
	local -a found
	found=(${(f)"$(${~words[1]} __complete ":$PREFIX" ${words[2,CURRENT-1]} 2>/dev/null)"})
	compadd -a found || _files
}
compdef _batchplan batchplan
