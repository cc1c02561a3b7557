"""The three papers' methods, run on your own files.

Each of the four workflows reads CSV, TSV or Excel files and gives a ``Result``: a figure, tables
and notes, which a notebook shows and ``Result.save`` writes to a folder.
"""

from salmolib_field.fieldwork._capacity import read_cross_section, trout_capacity
from salmolib_field.fieldwork._electrofishing import electrofishing
from salmolib_field.fieldwork._form import UploadForm
from salmolib_field.fieldwork._result import Result
from salmolib_field.fieldwork._river import steelhead_tables
from salmolib_field.fieldwork._shelters import shelter_use
from salmolib_field.fieldwork._templates import copy_templates, template

__all__ = [
    "Result",
    "UploadForm",
    "copy_templates",
    "electrofishing",
    "read_cross_section",
    "shelter_use",
    "steelhead_tables",
    "template",
    "trout_capacity",
]
