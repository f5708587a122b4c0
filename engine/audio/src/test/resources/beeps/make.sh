#!/bin/sh
# Makes the files beside it: three seconds, with 440 Hz from 1 s to 2 s. Needs ffmpeg and sox.
set -eu
cd "$(dirname "$0")"

beep='aevalsrc=0.5*sin(2*PI*440*t)*between(t\,1\,2):d=3:s=48000'
picture='color=black:s=32x32:r=2:d=3'

encode() {
  name=$1
  shift
  ffmpeg -v error -y "$@" -bitexact "$name"
}

encode beep.flac -f lavfi -i "$beep" -ar 8000
encode beep.mp3 -f lavfi -i "$beep" -ar 44100 -b:a 32k
encode beep.aac -f lavfi -i "$beep" -ar 22050 -b:a 24k
encode beep.m4a -f lavfi -i "$beep" -ac 2 -b:a 32k
encode beep.ogg -f lavfi -i "$beep" -ar 22050 -c:a libvorbis
encode beep.opus -f lavfi -i "$beep" -b:a 16k
encode mu-law.au -f lavfi -i "$beep" -ar 8000 -c:a pcm_mulaw
encode a-law.wav -f lavfi -i "$beep" -ar 8000 -c:a pcm_alaw
encode adpcm.wav -f lavfi -i "$beep" -ar 8000 -c:a adpcm_ima_wav
encode video.mp4 -f lavfi -i "$picture" -f lavfi -i "$beep" -b:a 24k -movflags +faststart
encode video.mkv -f lavfi -i "$picture" -f lavfi -i "$beep" -c:a libvorbis -ar 16000
encode video.webm -f lavfi -i "$picture" -f lavfi -i "$beep" -b:a 16k
encode late-sound.mkv -f lavfi -i "$picture" -itsoffset 5 -i beep.flac -c:a copy
encode late-sound.ts -f lavfi -i 'color=black:s=32x32:r=5:d=8' -itsoffset 4.9 -i beep.flac \
  -c:v libx264 -c:a mp2 -ar 16000 -b:a 16k
encode cover-art.mp3 -i beep.mp3 -f lavfi -i 'color=red:s=64x64:d=1:r=1' -map 0 -map 1 \
  -c:a copy -c:v png -disposition:v attached_pic
encode stereo-16k.aac -f lavfi -i "$beep" -ar 16000 -ac 2 -b:a 32k
encode no-sound.mp4 -f lavfi -i "$picture"
sox beep.flac -t amr-nb -C 7 beep.amr
encode beep.gsm -i beep.flac -c:a libgsm
encode beep.g722 -i beep.flac -ar 16000
sox beep.flac beep.vox
encode stereo.opus -i beep.flac -ac 2 -b:a 16k
encode long-picture.wmv -f lavfi -i "$picture:d=6" -i beep.flac -b:a 24k
silence='anullsrc=r=8000:cl=mono:d=2'
encode three-tracks.mkv -f lavfi -i "$silence" -i beep.flac -map 0 -map 1 -map 1 -c:a libopus -b:a 16k \
  -metadata:s:0 language=eng -metadata:s:2 language=fra
encode video.mxf -f lavfi -i "$picture:r=25" -f lavfi -i "$beep" -c:a pcm_s16le
gzip -9nf video.mxf
