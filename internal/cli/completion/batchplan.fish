# Completion for batchplan. In ~/.config/fish/config.fish: batchplan completion fish | source
function __batchplan_complete
    set -l before (commandline -opc)
    set -l typed (commandline -ct)
    $before[1] __complete ":$typed" $before[2..] 2>/dev/null
end
complete -c batchplan -a '(__batchplan_complete)'
