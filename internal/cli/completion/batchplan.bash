# Completion for batchplan. In ~/.bashrc: eval "$(batchplan completion bash)"
_batchplan() {
	local IFS=$'\n'
	COMPREPLY=($("${1/#\~/$HOME}" __complete ":$2" "${COMP_WORDS[@]:1:COMP_CWORD-1}" 2>/dev/null))
}
complete -o default -F _batchplan batchplan
