import io

from PIL import ExifTags, Image


def picture(size=(60, 40), kind="JPEG", **options):
    Image.new("RGB", size, "teal").save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def from_a_phone(size=(3000, 2000)):
    """Taken on its side, with its owner's name and position."""
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Artist] = 6, "Private Name"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (46.0, 3.0, 0.0)}
    return picture(size, exif=exif, comment="Private comment") + b"Private trailer"
