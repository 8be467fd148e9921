"""The kinds of document object. PART OF THE FILE FORMAT: never rename or move one.

A saved document names the module and class of each `Feature` here, and each of its properties.
These modules import the router inside functions only, so a document opens without its libraries.
"""
