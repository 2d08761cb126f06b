# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh sets $cache
# Unpacks packages of any Debian release, without privilege and without touching
# this machine's package lists. apt still checks every signature.

ARCHIVE_KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
LIST_LIFETIME_MINUTES=720

host_release() {
	sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}

# mirror SUFFIX: where this machine gets its own release, or RELEASE-security.
mirror() {
	{
		# shellcheck disable=SC2016 # apt's own syntax
		set -- "$1" --format '$(REPO_URI) $(RELEASE)' 'Component: main'
		apt-get indextargets "$2" "$3" "$4" 'Origin: Debian'
		# Before the first "apt-get update", only the address tells Debian from others.
		apt-get indextargets --no-release-info "$2" "$3" "$4" >sources.all
		grep -E '/debian(-security)?(\.list)?/ ' sources.all || true
		cat sources.all
	} | awk -v suite="^($(host_release)|(old)*stable|testing)$1\$" \
		'$2 ~ suite && !found++ { print $1 }'
}

write_sources() {
	main=$(mirror '')
	security=$(mirror -security)
	[ -n "$main" ] || die "apt's configuration names no Debian mirror"
	options="[signed-by=$ARCHIVE_KEYRING]"
	{
		echo "deb $options $main $1 main"
		case $1 in testing | unstable) return ;; esac
		echo "deb $options $main $1-backports main"
		[ -z "$security" ] || echo "deb $options $security $1-security main"
	} >sources.list
}

# apt reads this file after the machine's own configuration, so its proxies still apply.
write_apt_conf() {
	cat >apt.conf <<-END
		#clear APT::Architectures;
		#clear APT::Default-Release;
		#clear APT::Update;
		#clear Acquire::IndexTargets::deb::DEP-11;
		#clear Acquire::IndexTargets::deb::Contents-deb;
		APT::Architecture "amd64";
		APT::Architectures { "amd64"; "$1"; };
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Dir::Cache "$PWD";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Etc::preferences "/dev/null";
		Dir::Etc::preferencesparts "$PWD/empty";
		Dir::Etc::sourcelist "$PWD/sources.list";
		Dir::Etc::sourceparts "$PWD/empty";
		Dir::State::lists "$PWD/lists";
		Dir::State::status "/dev/null";
	END
}

# use_archive RELEASE ARCHITECTURE: chooses the packages for the functions below.
use_archive() {
	command -v apt-get >/dev/null ||
		die "fetching a kernel takes Debian's apt; name a kernel build directory instead"
	need debian-archive-keyring xz-utils
	archive=$cache/apt/$1-$2
	mkdir -p "$archive/lists/partial" "$archive/empty"
	(
		cd "$archive" || exit
		exec 9>lock
		flock 9
		[ -z "$(find . -maxdepth 1 -name updated -mmin -$LIST_LIFETIME_MINUTES)" ] ||
			! grep -qF "\"$PWD\"" apt.conf || exit 0
		write_sources "$1"
		write_apt_conf "$2"
		# A mirror may lack one of the suites, and the others may be enough.
		if apt-get -c apt.conf -qq --error-on=any update >&2; then
			touch updated
		fi
	)
}

# dependencies PACKAGE...: one a line, of every version, as "NAME (= VERSION)".
dependencies() {
	apt-cache -c "$archive/apt.conf" show "$@" 2>/dev/null |
		sed -n 's/^\(Pre-\)\{0,1\}Depends: //p' | tr ',|' '\n' | sed 's/^ //'
}

# versions PATTERN: "NAME VERSION" for every version of the packages whose names match.
versions() {
	apt-cache -c "$archive/apt.conf" pkgnames | grep -E "$1" |
		xargs -r apt-cache -c "$archive/apt.conf" show |
		awk '$1 == "Package:" { name = $2 } $1 == "Version:" { print name, $2 }'
}

# download PACKAGE...: into the current directory.
download() {
	apt-get -c "$archive/apt.conf" -qq download "$@" ||
		die "cannot download $*; if the mirror has moved on, remove $cache"
}

# unpack PACKAGE...: into the current directory.
unpack() {
	download "$@"
	for deb in ./*.deb; do
		dpkg-deb -x "$deb" .
		rm "$deb"
	done
}
