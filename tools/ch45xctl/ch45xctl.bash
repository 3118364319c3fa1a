# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for ch45xctl. The commands and their options come from its own help.

_ch45xctl() {
	local now=${COMP_WORDS[COMP_CWORD]} commands command='' word words
	commands=$("$1" --help | sed -n 's/^\([a-z]\{1,\}\) .*  .*/\1/p')

	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		if [[ -z $command && $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]]; then
			command=$word
		fi
	done

	case ${COMP_WORDS[COMP_CWORD - 1]} in
	--align) words='left right center' ;;
	--board) words='raspberrypi beaglebone' ;;
	--bus) words='gpio spi i2c i2c-gpio' ;;
	--chip) words=$("$1" setup --board pi --chip '' 2>&1 | sed 's/.*these://') ;;
	--font) words='kernel legible normal narrow' ;;
	--rotate) words='0 90 180 270' ;;
	--type) words='7 14 16' ;;
	# Only plain labels, as compgen would expand any other
	-p | --panel) words=$("$1" list 2>/dev/null | sed -n 's/^"\([A-Za-z0-9_-]*\)": .*/\1/p') ;;
	--show) words='time date temp ip' ;;
	*)
		if [[ $now == -* ]]; then
			words=$("$1" help ${command:+"$command"} |
				sed -n 's/^ *\(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p')
		elif [[ -z $command ]]; then
			words=$commands
		elif [[ $command == draw ]]; then
			compopt -o default 2>/dev/null
		fi
		;;
	esac

	mapfile -t COMPREPLY < <(compgen -W "${words:-}" -- "$now")
}

complete -F _ch45xctl ch45xctl
