"""Write the chapters, the exercise sheets and the game into a folder, for a class."""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    """The arguments of `upsell-teach course`."""
    parser.add_argument("folder", metavar="FOLDER", help="no file in it is ever overwritten")
    parser.add_argument("--solutions", action="store_true", help="add the worked solutions")


def run(args: Namespace) -> object:
    """Write the notebooks that the folder lacks."""
    from upsell_teach.classroom.course import write_course

    return write_course(args.folder, args.solutions)
