"""The regions whose readers expect forms of their own."""

from typing import Literal

from termmine.lang.word_lists import listed

Region = Literal["cn", "tw", "hk"]
REGIONS: tuple[Region, ...] = ("cn", "tw", "hk")
REGION_CODES = {
    code: each for each in REGIONS for code in listed("region_codes", "code", region=each)
}
