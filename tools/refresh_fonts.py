"""Copy the DejaVu faces that certificates use, and their licence, into contests/results/certificates/fonts/.

npm pack dejavu-fonts-ttf
python tools/refresh_fonts.py dejavu-fonts-ttf-*.tgz
"""

import argparse
import tarfile
from pathlib import Path

FONTS = Path(__file__).parent.parent / "contests" / "results" / "certificates" / "fonts"
WANTED = ("LICENSE", "ttf/DejaVuSans.ttf", "ttf/DejaVuSans-Bold.ttf", "ttf/DejaVuSerif.ttf")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("package", type=Path)
    with tarfile.open(parser.parse_args().package) as package:
        for name in WANTED:
            file = package.extractfile(f"package/{name}")
            if file is None:
                parser.error(f"{name} is not a file in this package")
            (FONTS / Path(name).name).write_bytes(file.read())
    print(f"Wrote {len(WANTED)} files to {FONTS}.")


if __name__ == "__main__":
    main()
