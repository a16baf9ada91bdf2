"""The kinds of constraint. A new one is one class, in any module of this folder."""
