"""The regions whose readers expect forms of their own."""

from typing import Literal

Region = Literal["cn", "tw", "hk"]
REGIONS: tuple[Region, ...] = ("cn", "tw", "hk")
