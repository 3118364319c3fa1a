# SPDX-License-Identifier: GPL-2.0-only
"""A command's run on a card in the guest, and the judging of each state that a cut can leave."""

import functools
import os
import re

from power.scenarios import Judge, differences

ROOT = "/card"
# Repairs that touch no file: of the spare allocation table, lost space and the count of free space
BOOKKEEPING = re.compile(r"FATs differ|Reclaimed|Free cluster summary| +(Using first|Auto-correct)")


def crowd(board):
    """A command that adds files to both folders, as an update of the system does.

    As on a real card, a new file then shares no sector of a FAT folder, and no block of ext4's
    inodes, with the file that it replaces.
    """
    partition = f"{ROOT}/{board.partition}"
    return (f"for n in $(seq 12); do echo $n >{partition}/{os.path.dirname(board.boot_file)}/"
            f"another-file-$n; [ ! -d {partition}/{board.overlays} ] ||"
            f" echo $n >{partition}/{board.overlays}/another-file-$n; done")


class Trial:
    """One clean run of a command, and the states that it takes a card through"""

    def __init__(self, reader, board, preparation, command, panels):
        self.reader, self.board, self.command = reader, board, command
        self.views = functools.cache(board.system.views)
        prepared = self.run(board.system.make(board.files()),
                            " && ".join([*preparation, crowd(board)]))
        assert (prepared.status, prepared.complaints) == (0, []), prepared.output
        self.clean = self.run(prepared.unmounted, command)
        assert (self.clean.status, self.clean.complaints) == (0, []), self.clean.output
        self.judge = Judge(board, self.views(prepared.unmounted).linux,
                           self.views(self.clean.unmounted).linux, panels)

    def run(self, image, command):
        return self.reader.run(self.board.system, image, f"{ROOT}/{self.board.partition}", command)

    def in_both_views(self, image, check):
        views = self.views(image)
        loader, linux = check(views.loader), check(views.linux)
        if loader == linux:
            return loader
        return [f"{each} (for the loader)" for each in loader] + \
            [f"{each} (after fsck)" for each in linux]

    def boot_faults(self, cuts):
        return {cut.when: self.in_both_views(cut.image, self.judge.faults) for cut in cuts}

    def unfinished(self, image):
        """How an image differs from the end of a clean run"""
        return self.in_both_views(image, lambda files: differences(files, self.judge.new))

    def faults_at_the_end(self):
        return {"with every write": self.unfinished(self.clean.at_exit),
                "without the card's cache": self.unfinished(self.clean.at_last_flush)}

    def every_cut(self):
        clean = self.clean
        return distinct([*clean.cuts_at_flushes(), *clean.cuts(), *clean.cuts_out_of_order()])

    def summary(self, cuts):
        views = [self.views(cut.image) for cut in cuts]
        loader = sum(not self.judge.has_boot_file(each.loader) for each in views)
        linux = sum(not self.judge.has_boot_file(each.linux) for each in views)
        return (f"{len(cuts)} states, {sum(map(bool, self.boot_faults(cuts).values()))} bad; "
                f"no whole boot file in {loader} for the loader, {linux} after fsck")

    def linux_files(self, cut):
        return frozenset(self.views(cut.image).linux.items())

    def files_and_damage(self, cut):
        repairs = re.sub(r"\d+", "", self.views(cut.image).repairs).splitlines()
        return self.linux_files(cut), tuple(line for line in repairs if not BOOKKEEPING.match(line))

    def again(self, image):
        """What is wrong once the command has run again on an image"""
        second = self.run(image, self.command)
        if second.status:
            return [f"status {second.status}: {second.output.splitlines()[-1:]}"]
        return second.complaints[:1] + self.unfinished(second.unmounted)

    def second_runs(self, cuts, most=None):
        """Run again on these states, both without and with fsck, and return the faults.

        Of the states that look alike to Linux, one is taken. If there are still more than most,
        they are thinned out evenly. CH45X_CUTS=all takes every state.
        """
        unchecked = checked = cuts
        if os.environ.get("CH45X_CUTS") != "all":
            unchecked = thinned(distinct(cuts, self.files_and_damage), most)
            checked = thinned(distinct(cuts, self.linux_files), most)
        repaired = self.board.system.repaired
        return {**{f"{when}, no fsck": self.again(image) for when, image in unchecked},
                **{f"{when}, fsck": self.again(repaired(image)) for when, image in checked}}


def distinct(cuts, key=lambda cut: cut.image):
    first = {}
    for cut in cuts:
        first.setdefault(key(cut), cut)
    return list(first.values())


def thinned(cuts, most):
    if not most or len(cuts) <= most:
        return cuts
    return [cuts[len(cuts) * part // (most + 1)] for part in range(1, most + 1)]
