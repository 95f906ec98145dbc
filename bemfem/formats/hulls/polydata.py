"""VTK's polydata, legacy and XML, through VTK's own readers."""

import re
from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np

from bemfem.base.arrays import Array


def read_polydata(path: str) -> tuple[Array, list[list[int]], Counter[str]]:
    """Points, polygons, and counts of other cells. Raises ValueError with VTK's complaint."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
    from vtkmodules.vtkIOLegacy import vtkPolyDataReader
    from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

    # VTK reports a damaged file only in its log, and hands over the part that it could read.
    log = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(log)
    reader = vtkXMLPolyDataReader() if path.endswith(".vtp") else vtkPolyDataReader()
    reader.SetFileName(path)
    reader.Update()
    data = reader.GetOutput()
    if complaint := log.GetOutput().strip():
        raise ValueError(re.sub(r"^vtk\w+ \(\w+\): ", "", complaint.split("\n")[:2][-1]))
    if data.GetPoints() is None:
        raise ValueError("it has no points")

    def listed(cells: Any) -> list[list[int]]:
        numbers = vtk_to_numpy(cells.GetConnectivityArray()).tolist()
        offsets = vtk_to_numpy(cells.GetOffsetsArray()).tolist()
        return [numbers[start:end] for start, end in pairwise(offsets)]

    polygons = listed(data.GetPolys())
    for strip in listed(data.GetStrips()):  # every second triangle of a strip runs backwards
        polygons += [strip[n : n + 3][:: (-1) ** n] for n in range(len(strip) - 2)]
    others = Counter(vertex=data.GetNumberOfVerts(), line=data.GetNumberOfLines())
    return np.array(vtk_to_numpy(data.GetPoints().GetData()), float), polygons, others
