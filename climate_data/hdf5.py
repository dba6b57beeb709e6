"""The check that a NetCDF-4 (HDF5) file holds all its own data.

HDF5 lets a file name other files, and the library then reads them from this computer without a word.
"""

import io

import h5py  # type: ignore[import-untyped]


def refers_to_other_files(content: bytes) -> bool:
    """Return whether an HDF5 file has an external link, external storage or a virtual dataset, in any group.

    No link is followed and no data is read. A damaged file raises what h5py raises.
    """
    links: list[tuple[bytes, int]] = []
    with h5py.File(io.BytesIO(content), "r") as file:
        file.id.links.visit(lambda path, link: links.append((path, link.type)), info=True)
        for path, link_type in links:
            # A soft link leads only to other links of this file, and each of those is checked.
            if link_type == h5py.h5l.TYPE_SOFT:
                continue
            if link_type != h5py.h5l.TYPE_HARD:
                return True
            target = h5py.h5o.open(file.id, path)
            if isinstance(target, h5py.h5d.DatasetID) and _is_stored_elsewhere(target):
                return True
    return False


def _is_stored_elsewhere(dataset: h5py.h5d.DatasetID) -> bool:
    """Return whether a dataset is virtual, or keeps its values in external files."""
    storage = dataset.get_create_plist()
    return bool(storage.get_layout() == h5py.h5d.VIRTUAL or storage.get_external_count() > 0)
