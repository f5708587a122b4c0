package io.earshot.speech.whisper.light;

public final class Tune { public static float f(String n, float d) { return Float.parseFloat(System.getProperty(n, ""+d)); } }
